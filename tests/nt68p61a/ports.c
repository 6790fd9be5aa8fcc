/* §12: the four ports. */
#include "nt68p61a/datasheet.h"

/* Those with no direction register. `rest` is P16, which its pull-up holds high. */
static const struct port {
    unsigned number, width;
    uint16_t address;
    unsigned rest;
} ports[] = {{0, 8, PT0, 0x00}, {1, 6, PT1, 0x40}, {3, 2, PT3, 0x00}};

static unsigned levels(crtmcu *machine, unsigned port, unsigned width)
{
    unsigned value = 0;
    for (unsigned bit = 0; bit < width; bit++)
        value |= (unsigned)crtmcu_level(machine, format_text("P%u%u", port, bit)) << bit;
    return value;
}

static void set_pin(crtmcu *machine, unsigned port, unsigned bit, const char *level)
{
    at(machine, 0, "P%u%u=%s", port, bit, level);
    run_until(machine, crtmcu_now(machine) + US);
}

static void each_latch_bit_drives_its_own_pin(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip(CHIP);
    for (const struct port *port = ports; port < ports + COUNT_OF(ports); port++) {
        unsigned all = (1U << port->width) - 1;
        assert_int_equal(levels(machine, port->number, port->width), all);
        for (unsigned bit = 0; bit < port->width; bit++) {
            cpu_store(machine, port->address, all_but(1U << bit));
            assert_int_equal(levels(machine, port->number, port->width), all & ~(1U << bit));
        }
    }
}

/* Inferred: a voltage from outside beats a pull-up, but would not beat a driven high. */
static void pin_with_1_in_its_latch_is_an_input(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip(CHIP);
    for (const struct port *port = ports; port < ports + COUNT_OF(ports); port++) {
        unsigned all = ((1U << port->width) - 1) | port->rest;
        for (unsigned bit = 0; bit < port->width; bit++) {
            set_pin(machine, port->number, bit, "0V");
            assert_int_equal(crtmcu_peek(machine, port->address), all & ~(1U << bit));
            set_pin(machine, port->number, bit, "z");
            assert_int_equal(crtmcu_peek(machine, port->address), all);
        }
    }
}

static void p16_is_an_input_whatever_is_written(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip(CHIP);
    cpu_store(machine, PT1, 0x00);
    assert_int_equal(crtmcu_level(machine, "P16"), 1);
    assert_int_equal(crtmcu_peek(machine, PT1), 0x40);
    cpu_store(machine, PT1, 0xFF);
    set_pin(machine, 1, 6, "0V");
    assert_int_equal(crtmcu_peek(machine, PT1), 0x3F);
}

static void port_2_drives_only_the_pins_with_0_in_pt2dir(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip(CHIP);
    cpu_store(machine, PT2, 0x00);
    assert_int_equal(levels(machine, 2, 8), 0xFF);
    for (unsigned bit = 0; bit < 8; bit++) {
        cpu_store(machine, PT2DIR, all_but(1U << bit));
        assert_int_equal(levels(machine, 2, 8), all_but(1U << bit));
    }
}

/* Inferred: a driven high beats a voltage from outside, and a pull-up does not. */
static void port_2_outputs_are_push_pull(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip(CHIP);
    for (unsigned bit = 0; bit < 8; bit++)
        set_pin(machine, 2, bit, "0V");
    cpu_store(machine, PT2DIR, 0xC5);
    assert_int_equal(levels(machine, 2, 8), 0x3A);
}

/* §12.3 */
static void port_2_reads_the_latch_of_outputs_and_the_pins_of_inputs(void **state)
{
    (void)state;
    crtmcu *machine = boot(CHIP, "lda #$33\n sta PT2\n lda #$F0\n sta PT2DIR");
    run_to(machine, "halt", 10 * US);
    assert_int_equal(crtmcu_peek(machine, PT2), 0xF3);
    for (unsigned bit = 0; bit < 8; bit++)
        set_pin(machine, 2, bit, "0");
    assert_int_equal(levels(machine, 2, 8), 0x00);
    assert_int_equal(crtmcu_peek(machine, PT2), 0x03);
}

static void each_second_function_takes_only_its_own_pins_from_the_latch(void **state)
{
    (void)state;
    static const struct {
        unsigned address, enable;
        unsigned port, pins;
    } cases[] = {
        {SYNCON, ENV, 0, 0x40},  {SYNCON, ENH, 0, 0x80},  {ENDAC, ENAD0, 1, 0x01},
        {ENDAC, ENAD1, 1, 0x02}, {IISTS, ENDDC, 3, 0x03}, {SYNCON, ENHALF | NOHALF, 1, 0x0C},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        crtmcu *machine = boot(CHIP, "lda #0\n sta PT0\n sta PT1\n sta PT3");
        run_to(machine, "halt", 10 * US);
        static const char *const inputs[] = {"P10", "P11", "P13"};
        for (size_t input = 0; input < COUNT_OF(inputs); input++)
            at(machine, 0, "%s=5V", inputs[input]);
        unsigned width = cases[i].port == 0 ? 8 : cases[i].port == 1 ? 6 : 2;
        cpu_store(machine, cases[i].address, all_but(cases[i].enable));
        assert_int_equal(levels(machine, cases[i].port, width), cases[i].pins);
        cpu_store(machine, cases[i].address, 0xFF);
        assert_int_equal(levels(machine, cases[i].port, width), 0);
    }
}

/* VIH1, VIL1, VIH2 and VIL2. Inferred: in between, a pin reads as it did before. */
static void inputs_switch_at_the_levels_of_the_dc_table(void **state)
{
    (void)state;
    static const struct {
        unsigned port, bit;
        uint16_t address;
        const char *low, *between, *high;
    } cases[] = {
        {0, 0, PT0, "0.8V", "1.4V", "2V"},
        {1, 6, PT1, "0.8V", "1.4V", "2V"},
        {2, 7, PT2, "0.8V", "1.4V", "2V"},
        {3, 1, PT3, "0.8V", "1.8V", "3V"},
    };
    crtmcu *machine = idle_chip(CHIP);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *steps[] = {cases[i].low, cases[i].between, cases[i].high, cases[i].between};
        for (size_t step = 0; step < COUNT_OF(steps); step++) {
            set_pin(machine, cases[i].port, cases[i].bit, steps[step]);
            assert_int_equal(crtmcu_peek(machine, cases[i].address) >> cases[i].bit & 1, step / 2);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_latch_bit_drives_its_own_pin),
        cmocka_unit_test(pin_with_1_in_its_latch_is_an_input),
        cmocka_unit_test(p16_is_an_input_whatever_is_written),
        cmocka_unit_test(port_2_drives_only_the_pins_with_0_in_pt2dir),
        cmocka_unit_test(port_2_outputs_are_push_pull),
        cmocka_unit_test(port_2_reads_the_latch_of_outputs_and_the_pins_of_inputs),
        cmocka_unit_test(each_second_function_takes_only_its_own_pins_from_the_latch),
        cmocka_unit_test(inputs_switch_at_the_levels_of_the_dc_table),
    };
    return run_both_ways(tests);
}
