/* §7: the A/D converter. */
#include "nt68p61a/datasheet.h"

/* tCNVT. Inferred: a conversion takes this maximum. */
#define CONVERSION (375 * US)

enum { DATA = 0x3F };

static crtmcu *with_channels(unsigned enabled)
{
    crtmcu *machine = idle_chip(CHIP);
    cpu_store(machine, ENDAC, all_but(enabled));
    return machine;
}

static crtmcu_time start(crtmcu *machine)
{
    return cpu_store(machine, AD0, all_but(CSTA));
}

static void convert(crtmcu *machine, double ad0_volts, double ad1_volts)
{
    at(machine, 0, "AD0=%.3fV", ad0_volts);
    at(machine, 0, "AD1=%.3fV", ad1_volts);
    run_until(machine, start(machine) + CONVERSION);
}

static void assert_codes(crtmcu *machine, unsigned ad0, unsigned ad1)
{
    assert_int_equal(crtmcu_peek(machine, AD0) & DATA, ad0);
    assert_int_equal(crtmcu_peek(machine, AD1), ad1);
}

/* Inferred: the first and last rows, and that one start converts both channels. */
static void both_channels_follow_the_table(void **state)
{
    (void)state;
    static const struct {
        double volts;
        unsigned code;
    } table[] = {
        {0, 0},     {0.12, 0},  {0.37, 1},  {0.53, 7},  {0.78, 10}, {1, 14},
        {1.28, 17}, {1.54, 20}, {1.79, 23}, {2.03, 27}, {2.27, 30}, {2.51, 33},
        {2.76, 36}, {3, 40},    {3.25, 43}, {3.5, 46},  {3.75, 49}, {3.99, 52},
        {4.22, 56}, {4.46, 63}, {4.7, 63},  {4.95, 63}, {5, 63},
    };
    crtmcu *machine = with_channels(ENAD0 | ENAD1);
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        size_t other = COUNT_OF(table) - 1 - i;
        convert(machine, table[i].volts, table[other].volts);
        assert_codes(machine, table[i].code, table[other].code);
    }
}

/* Inferred: 2.27 V and 2.51 V are the middles of codes 30 and 33, so a code is 80 mV wide. */
static void straight_lines_join_the_points_of_the_table(void **state)
{
    (void)state;
    crtmcu *machine = with_channels(ENAD0 | ENAD1);
    for (unsigned code = 30; code < 33; code++) {
        double border = 2.31 + 0.08 * (code - 30);
        convert(machine, border - 0.005, border + 0.005);
        assert_codes(machine, code, code + 1);
    }
}

/* Figure 3 gives the input as a part of VDD. */
static void curve_scales_with_the_supply(void **state)
{
    (void)state;
    crtmcu *machine = with_channels(ENAD0 | ENAD1);
    at(machine, 0, "VDD=4.5V");
    convert(machine, 0.9 * 3, 0.9 * 1);
    assert_codes(machine, 40, 14);
}

static void only_enabled_channels_are_converted(void **state)
{
    (void)state;
    static const unsigned cases[] = {0, ENAD0, ENAD1};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        crtmcu *machine = with_channels(cases[i]);
        convert(machine, 3, 1);
        assert_codes(machine, cases[i] & ENAD0 ? 40 : 0, cases[i] & ENAD1 ? 14 : 0);
    }
}

static void cend_is_1_from_each_start_until_375_us_later(void **state)
{
    (void)state;
    crtmcu *machine = with_channels(ENAD0);
    for (int conversion = 0; conversion < 2; conversion++) {
        crtmcu_time started = start(machine);
        assert_int_equal(crtmcu_peek(machine, AD0) & CEND, CEND);
        assert_int_equal(peek_at(machine, started + CONVERSION - US, AD0) & CEND, CEND);
        assert_int_equal(peek_at(machine, started + CONVERSION, AD0) & CEND, 0);
    }
}

static void program_that_polls_cend_gets_the_result_without_an_interrupt(void **state)
{
    (void)state;
    crtmcu *machine = boot(CHIP, "      lda #$7F\n sta ENDAC\n lda #$00\n sta AD0\n"
                                 "wait: bit AD0\n bmi wait\n"
                                 "      lda AD1\n");
    at(machine, 0, "AD1=2.03V");
    assert_near(run_to(machine, "halt", MS), CONVERSION + 7 * US, 3 * US);
    assert_int_equal(crtmcu_get(machine, CRTMCU_A), 27);
    assert_int_equal(crtmcu_peek(machine, IRQX), 0);
}

/* Inferred: each write of 0 starts one conversion. */
static void result_stays_until_csta_is_written_0_again(void **state)
{
    (void)state;
    crtmcu *machine = with_channels(ENAD0 | ENAD1);
    convert(machine, 3, 1);
    at(machine, 0, "AD0=1V");
    at(machine, 0, "AD1=3V");
    run_until(machine, 4 * CONVERSION);
    cpu_store(machine, AD0, CSTA);
    assert_int_equal(crtmcu_peek(machine, AD0) & CEND, 0);
    run_until(machine, 6 * CONVERSION);
    assert_codes(machine, 40, 14);
}

/* Inferred */
static void conversion_uses_the_input_at_its_end(void **state)
{
    (void)state;
    crtmcu *machine = with_channels(ENAD0);
    at(machine, 0, "AD0=1V");
    crtmcu_time end = start(machine) + CONVERSION;
    at(machine, end - US, "AD0=3V");
    at(machine, end + US, "AD0=5V");
    assert_int_equal(peek_at(machine, end + 10 * US, AD0) & DATA, 40);
}

/* Inferred: the pin has no pull-up, and floats to 0. */
static void open_input_converts_to_0(void **state)
{
    (void)state;
    crtmcu *machine = with_channels(ENAD0 | ENAD1);
    convert(machine, 3, 3);
    at(machine, 0, "AD0=z");
    run_until(machine, start(machine) + CONVERSION);
    assert_codes(machine, 0, 40);
}

/* §9, item 5 */
static void reset_stops_a_conversion(void **state)
{
    (void)state;
    crtmcu *machine = with_channels(ENAD0);
    at(machine, 0, "AD0=3V");
    start(machine);
    at(machine, 50 * US, "RESET=0");
    at(machine, 60 * US, "RESET=z");
    run_until(machine, 70 * US);
    cpu_store(machine, ENDAC, all_but(ENAD0));
    assert_int_equal(peek_at(machine, 2 * CONVERSION, AD0), 0xC0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_channels_follow_the_table),
        cmocka_unit_test(straight_lines_join_the_points_of_the_table),
        cmocka_unit_test(curve_scales_with_the_supply),
        cmocka_unit_test(only_enabled_channels_are_converted),
        cmocka_unit_test(cend_is_1_from_each_start_until_375_us_later),
        cmocka_unit_test(program_that_polls_cend_gets_the_result_without_an_interrupt),
        cmocka_unit_test(result_stays_until_csta_is_written_0_again),
        cmocka_unit_test(conversion_uses_the_input_at_its_end),
        cmocka_unit_test(open_input_converts_to_0),
        cmocka_unit_test(reset_stops_a_conversion),
    };
    return run_both_ways(tests);
}
