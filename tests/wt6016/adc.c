/* "A/D Converter" */
#include "support/wt6016.h"

/* 488.3 Hz */
#define SAMPLE (2048 * US)

static unsigned next_sample(crtmcu *machine, double pc0_volts, double pc1_volts)
{
    at(machine, 0, "PC0=%.3fV", pc0_volts);
    at(machine, 0, "PC1=%.3fV", pc1_volts);
    run_for(machine, SAMPLE + US);
    return wt6016_load(machine, ADCON);
}

static crtmcu *converting(unsigned channels)
{
    crtmcu *machine = idle_chip("wt6016");
    cpu_store(machine, ADCON, channels);
    return machine;
}

/* Inferred: the steps. PC0 gives the low half of the register, and PC1 the high. */
static void both_channels_have_16_equal_steps_up_to_vdd(void **state)
{
    (void)state;
    static const double supplies[] = {5.0, 4.4};
    for (size_t i = 0; i < COUNT_OF(supplies); i++) {
        crtmcu *machine = converting(ENAD1 | ENAD0);
        at(machine, 0, "VDD=%.1fV", supplies[i]);
        double step = supplies[i] / 16;
        for (unsigned code = 0; code < 16; code++) {
            unsigned other = 15 - code;
            assert_int_equal(next_sample(machine, code * step + 0.01, (other + 1) * step - 0.01),
                             other << 4 | code);
            assert_int_equal(next_sample(machine, (code + 1) * step - 0.01, other * step + 0.01),
                             other << 4 | code);
        }
    }
}

/* "Absolute Maximum Ratings" allow VDD + 0.3 V. */
static void codes_end_at_0_and_15(void **state)
{
    (void)state;
    crtmcu *machine = converting(ENAD1 | ENAD0);
    assert_int_equal(next_sample(machine, 5.0, 0.0), 0x0F);
    assert_int_equal(next_sample(machine, 0.0, 5.3), 0xF0);
}

/* Inferred: counted from time 0. */
static void samples_come_every_2048_us_unasked(void **state)
{
    (void)state;
    crtmcu *machine = converting(ENAD1 | ENAD0);
    next_sample(machine, 0.0, 0.0);
    for (unsigned n = 2; n < 6; n++) {
        unsigned bits = n % 2 ? 0xF0 : 0x0F;
        at(machine, 0, "PC0=%dV", n % 2 ? 0 : 5);
        at(machine, 0, "PC1=%dV", n % 2 ? 5 : 0);
        assert_set_between(machine, ADCON, bits, n * SAMPLE, n * SAMPLE + CYCLE);
    }
}

static void result_is_the_input_at_the_sample_and_not_at_the_read(void **state)
{
    (void)state;
    crtmcu *machine = converting(ENAD0);
    at(machine, 0, "PC0=0V");
    at(machine, 2 * SAMPLE - US, "PC0=2.6V");
    at(machine, 2 * SAMPLE + US, "PC0=5V");
    assert_int_equal(peek_at(machine, 3 * SAMPLE - 10 * US, ADCON) & 0x0F, 8);
}

/* Inferred */
static void channel_that_is_off_keeps_its_last_value(void **state)
{
    (void)state;
    static const struct {
        unsigned channels, result;
    } cases[] = {{0, 0x63}, {ENAD0, 0x6C}, {ENAD1, 0x93}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        crtmcu *machine = converting(ENAD1 | ENAD0);
        assert_int_equal(next_sample(machine, 1.0, 2.0), 0x63);
        cpu_store(machine, ADCON, cases[i].channels);
        assert_int_equal(next_sample(machine, 4.0, 3.0), cases[i].result);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_channels_have_16_equal_steps_up_to_vdd),
        cmocka_unit_test(codes_end_at_0_and_15),
        cmocka_unit_test(samples_come_every_2048_us_unasked),
        cmocka_unit_test(result_is_the_input_at_the_sample_and_not_at_the_read),
        cmocka_unit_test(channel_that_is_off_keeps_its_last_value),
    };
    return run_both_ways(tests);
}
