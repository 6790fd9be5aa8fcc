/* §8: the four A/D converters. */
#include "nt6862/datasheet.h"

/* tCNVT. Inferred: a conversion takes the maximum. */
#define CONVERSION (750 * US)

enum { CHANNELS = 4, FIRST_CODE = 0x15, CODES = 28, START_ALL = 0x70 };

/* The reference tables, in millivolts, from code $15 to $30. */
static const struct table {
    const char *chip;
    int millivolts[CODES];
} tables[] = {
    {"nt68f62",
     {1500, 1580, 1660, 1740, 1820, 1900, 1980, 2060, 2120, 2200, 2280, 2350, 2440, 2510,
      2590, 2670, 2750, 2820, 2910, 2980, 3070, 3140, 3220, 3300, 3380, 3460, 3540, 3620}},
    {"nt6862",
     {1530, 1620, 1690, 1760, 1840, 1920, 2000, 2070, 2160, 2230, 2310, 2390, 2470, 2540,
      2620, 2700, 2770, 2850, 2930, 3010, 3090, 3160, 3250, 3330, 3400, 3480, 3560, 3640}},
};

static void set_input(crtmcu *machine, unsigned channel, int millivolts)
{
    at(machine, 0, "ADC%u=%.3fV", channel, millivolts / 1000.0);
}

static void convert(crtmcu *machine, unsigned enadc)
{
    run_until(machine, cpu_store(machine, ENADC, enadc) + CONVERSION);
}

static unsigned result(crtmcu *machine, unsigned channel)
{
    return crtmcu_peek(machine, (uint16_t)(AD0 + channel)) & 0x3FU;
}

/* Each channel is at another place in the table, so crossed channels would show. */
static void sweep_table(const struct table *table, int offset, int percent_of_5_volts)
{
    crtmcu *machine = idle_chip(table->chip);
    at(machine, 0, "VDD=%.2fV", percent_of_5_volts * 0.05);
    for (unsigned step = 0; step < CODES; step++) {
        for (unsigned channel = 0; channel < CHANNELS; channel++) {
            int millivolts = table->millivolts[(step + 7 * channel) % CODES] + offset;
            set_input(machine, channel, millivolts * percent_of_5_volts / 100);
        }
        convert(machine, START_ALL);
        for (unsigned channel = 0; channel < CHANNELS; channel++)
            assert_int_equal(result(machine, channel), FIRST_CODE + (step + 7 * channel) % CODES);
    }
}

static void every_table_voltage_gives_its_code_on_every_channel(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(tables); i++)
        sweep_table(&tables[i], 0, 100);
}

/* Inferred. The closest voltages are 60 mV apart. */
static void table_voltage_is_the_middle_of_its_code(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        sweep_table(&tables[i], -28, 100);
        sweep_table(&tables[i], 28, 100);
    }
}

/* Inferred */
static void table_scales_with_the_supply(void **state)
{
    (void)state;
    sweep_table(&tables[0], 0, 90);
    sweep_table(&tables[1], 0, 110);
}

/* Inferred: 0 V to 1.5 V spans 21 codes, and 3.62 V to 5 V spans 15. */
static void straight_lines_lead_from_the_table_to_the_rails(void **state)
{
    (void)state;
    static const struct {
        int millivolts;
        unsigned code;
    } cases[] = {{0, 0}, {500, 7}, {1000, 14}, {4080, 53}, {4540, 58}, {5000, 63}, {5300, 63}};
    crtmcu *machine = idle_chip("nt68f62");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        set_input(machine, 1, cases[i].millivolts);
        convert(machine, START_ALL);
        assert_int_equal(crtmcu_peek(machine, AD1), cases[i].code);
    }
}

static void result_and_intadc_come_after_750_us(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip("nt68f62");
    set_input(machine, 0, 2350);
    crtmcu_time done = cpu_store(machine, ENADC, 0x7E) + CONVERSION;
    assert_int_equal(peek_at(machine, done - US, AD0), 0xC0);
    assert_set_between(machine, IRQ2, INTADC, done, done);
    assert_int_equal(crtmcu_peek(machine, AD0), 0xC0 | 0x20);
}

static void enabling_a_channel_starts_no_conversion(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt68f62", "lda #$F0\n sta ENADC");
    set_input(machine, 1, 2350);
    assert_int_equal(peek_at(machine, 3 * CONVERSION, IRQ2), 0);
    assert_int_equal(result(machine, 1), 0);
}

static void only_enabled_channels_are_converted(void **state)
{
    (void)state;
    for (unsigned enabled = 0; enabled < CHANNELS; enabled++) {
        crtmcu *machine = idle_chip("nt68f62");
        for (unsigned channel = 0; channel < CHANNELS; channel++)
            set_input(machine, channel, 2350);
        convert(machine, 0x7F & ~(1U << enabled));
        for (unsigned channel = 0; channel < CHANNELS; channel++)
            assert_int_equal(result(machine, channel), channel == enabled ? 0x20 : 0);
    }
}

/* Inferred */
static void each_write_of_0_to_csta_starts_one_conversion(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip("nt68f62");
    set_input(machine, 0, 2350);
    convert(machine, START_ALL);
    cpu_store(machine, IRQ2, INTADC);
    set_input(machine, 0, 3300);
    assert_int_equal(peek_at(machine, 4 * CONVERSION, IRQ2), 0);
    assert_int_equal(result(machine, 0), 0x20);
    convert(machine, START_ALL);
    assert_int_equal(crtmcu_peek(machine, IRQ2), INTADC);
    assert_int_equal(result(machine, 0), 0x2C);
}

/* Inferred */
static void conversion_uses_the_input_at_its_end(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip("nt68f62");
    set_input(machine, 0, 1500);
    crtmcu_time done = cpu_store(machine, ENADC, START_ALL) + CONVERSION;
    at(machine, done - 100 * NS, "ADC0=2.35V");
    at(machine, done + 100 * NS, "ADC0=3.3V");
    run_until(machine, done + 10 * US);
    assert_int_equal(result(machine, 0), 0x20);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_table_voltage_gives_its_code_on_every_channel),
        cmocka_unit_test(table_voltage_is_the_middle_of_its_code),
        cmocka_unit_test(table_scales_with_the_supply),
        cmocka_unit_test(straight_lines_lead_from_the_table_to_the_rails),
        cmocka_unit_test(result_and_intadc_come_after_750_us),
        cmocka_unit_test(enabling_a_channel_starts_no_conversion),
        cmocka_unit_test(only_enabled_channels_are_converted),
        cmocka_unit_test(each_write_of_0_to_csta_starts_one_conversion),
        cmocka_unit_test(conversion_uses_the_input_at_its_end),
    };
    return run_both_ways(tests);
}
