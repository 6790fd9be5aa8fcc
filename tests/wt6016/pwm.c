/* "PWM D/A Converter" */
#include "support/wt6016.h"

/* 62.5 kHz */
#define PERIOD (16 * US)
#define STEP (PERIOD / 256)

enum { CHANNELS = 14, OPEN_DRAIN = 8, ALL_SHARED = 0x3F };

static void log_channels(crtmcu *machine, const edge_log *logs[CHANNELS])
{
    for (unsigned channel = 0; channel < CHANNELS; channel++)
        logs[channel] = log_edges(machine, format_text("DA%u", channel));
}

static void only_da0_to_da7_run_after_reset_at_half_duty(void **state)
{
    (void)state;
    crtmcu *machine = boot_wt6016("");
    const edge_log *logs[CHANNELS];
    log_channels(machine, logs);
    run_until(machine, 4 * PERIOD);
    for (unsigned channel = 0; channel < OPEN_DRAIN; channel++) {
        assert_int_equal(pulse_period(logs[channel], PERIOD, true), PERIOD);
        assert_int_equal(pulse_width(logs[channel], PERIOD, true), PERIOD / 2);
    }
    for (unsigned channel = OPEN_DRAIN; channel < CHANNELS; channel++)
        assert_int_equal(logs[channel]->count, 0);
}

static void duty_is_the_value_over_256_on_both_kinds_of_pin(void **state)
{
    (void)state;
    static const unsigned channels[] = {0, 13};
    for (size_t i = 0; i < COUNT_OF(channels); i++) {
        crtmcu *machine = idle_chip("wt6016");
        const edge_log *log = log_edges(machine, format_text("DA%u", channels[i]));
        cpu_store(machine, PAFUNC, ALL_SHARED);
        for (unsigned value = 1; value <= 0xFF; value++) {
            crtmcu_time written = cpu_store(machine, DUTY0 + channels[i], value);
            run_until(machine, written + 3 * PERIOD);
            assert_int_equal(pulse_width(log, written + STEP, true), value * STEP);
            assert_int_equal(pulse_period(log, written + STEP, true), PERIOD);
        }
    }
}

/* Inferred: high first, on one counter that runs from time 0. */
static void each_register_sets_its_own_channel_and_all_rise_together(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip("wt6016u");
    const edge_log *logs[CHANNELS];
    log_channels(machine, logs);
    cpu_store(machine, PAFUNC, ALL_SHARED);
    for (unsigned channel = 0; channel < CHANNELS; channel++)
        cpu_store(machine, DUTY0 + channel, 5 + 18 * channel);
    run_until(machine, 6 * PERIOD);
    for (unsigned channel = 0; channel < CHANNELS; channel++) {
        assert_int_equal(next_edge(logs[channel], 3 * PERIOD + 1, true), 4 * PERIOD);
        assert_int_equal(pulse_width(logs[channel], 4 * PERIOD, true), (5 + 18 * channel) * STEP);
    }
}

/* Inferred: a voltage from outside beats a pull-up, but not a driven high. */
static void da0_to_da7_are_open_drain_and_the_rest_push_pull(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip("wt6016");
    cpu_store(machine, PAFUNC, ALL_SHARED);
    for (unsigned channel = 0; channel < CHANNELS; channel++)
        at(machine, 0, "DA%u=0V", channel);
    const edge_log *logs[CHANNELS];
    log_channels(machine, logs);
    run_until(machine, 4 * PERIOD);
    for (unsigned channel = 0; channel < CHANNELS; channel++)
        assert_int_equal(count_edges(logs[channel], PERIOD, 4 * PERIOD, true),
                         channel < OPEN_DRAIN ? 0 : 3);
}

/* "Port_A" */
static void each_eda_bit_takes_its_own_pin_from_the_latch(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip("wt6016");
    const edge_log *logs[CHANNELS];
    log_channels(machine, logs);
    cpu_store(machine, PORTA, 0x00);
    for (unsigned enabled = OPEN_DRAIN; enabled < CHANNELS; enabled++) {
        crtmcu_time from = cpu_store(machine, PAFUNC, 1U << (enabled - OPEN_DRAIN)) + STEP;
        run_for(machine, 2 * PERIOD);
        for (unsigned channel = OPEN_DRAIN; channel < CHANNELS; channel++)
            assert_int_equal(count_edges(logs[channel], from, from + 2 * PERIOD, true),
                             channel == enabled ? 2 : 0);
    }
}

/* Inferred: the datasheet forbids the value. */
static void value_00_holds_the_output_low(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip("wt6016");
    cpu_store(machine, DUTY0 + 7, 0x00);
    const edge_log *log = log_edges(machine, "DA7");
    run_until(machine, 5 * PERIOD);
    assert_int_equal(log->count, 0);
    assert_int_equal(crtmcu_level(machine, "DA7"), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_da0_to_da7_run_after_reset_at_half_duty),
        cmocka_unit_test(duty_is_the_value_over_256_on_both_kinds_of_pin),
        cmocka_unit_test(each_register_sets_its_own_channel_and_all_rise_together),
        cmocka_unit_test(da0_to_da7_are_open_drain_and_the_rest_push_pull),
        cmocka_unit_test(each_eda_bit_takes_its_own_pin_from_the_latch),
        cmocka_unit_test(value_00_holds_the_output_low),
    };
    return run_both_ways(tests);
}
