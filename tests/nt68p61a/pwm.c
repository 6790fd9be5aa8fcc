/* §8: the fourteen PWM outputs. */
#include "nt68p61a/datasheet.h"

#define PERIOD (32 * US)
#define STEP (125 * NS)

enum { CHANNELS = 14, DEDICATED = 8, ALL_DACS = 0xC0 };

static void log_channels(crtmcu *machine, const edge_log *logs[CHANNELS])
{
    for (unsigned channel = 0; channel < CHANNELS; channel++)
        logs[channel] = log_edges(machine, format_text("DAC%u", channel));
}

/* §9, item 7 */
static void only_dac0_to_dac7_run_after_reset_at_half_duty(void **state)
{
    (void)state;
    crtmcu *machine = boot(CHIP, "");
    const edge_log *logs[CHANNELS];
    log_channels(machine, logs);
    run_until(machine, 4 * PERIOD);
    for (unsigned channel = 0; channel < DEDICATED; channel++) {
        assert_int_equal(pulse_period(logs[channel], PERIOD, true), PERIOD);
        assert_int_equal(pulse_width(logs[channel], PERIOD, true), PERIOD / 2);
    }
    for (unsigned channel = DEDICATED; channel < CHANNELS; channel++)
        assert_int_equal(logs[channel]->count, 0);
}

static void every_step_adds_125_ns_at_31_25_khz(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip(CHIP);
    const edge_log *log = log_edges(machine, "DAC7");
    for (unsigned value = 1; value <= 0xFF; value++) {
        crtmcu_time written = cpu_store(machine, DACH0 + 7, value);
        run_until(machine, written + 3 * PERIOD);
        assert_int_equal(pulse_width(log, written + STEP, true), value * STEP);
        assert_int_equal(pulse_period(log, written + STEP, true), PERIOD);
    }
}

static void value_00_holds_the_output_low(void **state)
{
    (void)state;
    crtmcu *machine = boot(CHIP, "lda #$00\n sta DACH0");
    run_until(machine, PERIOD / 2 + US);
    const edge_log *log = log_edges(machine, "DAC0");
    run_until(machine, 5 * PERIOD);
    assert_int_equal(log->count, 0);
    assert_int_equal(crtmcu_level(machine, "DAC0"), 0);
}

/* Inferred: high first, on one counter that runs from time 0. */
static void each_register_sets_its_own_channel_and_all_rise_together(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip(CHIP);
    const edge_log *logs[CHANNELS];
    log_channels(machine, logs);
    cpu_store(machine, ENDAC, ALL_DACS);
    for (unsigned channel = 0; channel < CHANNELS; channel++)
        cpu_store(machine, DACH0 + channel, 5 + 19 * channel);
    run_until(machine, 4 * PERIOD);
    for (unsigned channel = 0; channel < CHANNELS; channel++) {
        assert_int_equal(crtmcu_peek(machine, (uint16_t)(DACH0 + channel)), 5 + 19 * channel);
        assert_int_equal(next_edge(logs[channel], PERIOD + 1, true), 2 * PERIOD);
        assert_int_equal(pulse_width(logs[channel], 2 * PERIOD, true), (5 + 19 * channel) * STEP);
    }
}

static void each_endk_bit_turns_one_pin_of_port_0_into_a_dac_and_back(void **state)
{
    (void)state;
    for (unsigned bit = 0; bit < CHANNELS - DEDICATED; bit++) {
        crtmcu *machine = idle_chip(CHIP);
        cpu_store(machine, PT0, 0x00);
        const edge_log *logs[8];
        for (unsigned pin = 0; pin < 8; pin++)
            logs[pin] = log_edges(machine, format_text("P0%u", pin));
        cpu_store(machine, ENDAC, all_but(1U << bit));
        run_until(machine, 3 * PERIOD);
        crtmcu_time restored = cpu_store(machine, ENDAC, 0xFF);
        run_until(machine, 6 * PERIOD);
        for (unsigned pin = 0; pin < 8; pin++)
            assert_int_equal(count_edges(logs[pin], PERIOD, 6 * PERIOD, true), pin == bit ? 3 : 0);
        assert_int_equal(next_edge(logs[bit], 3 * PERIOD, false), restored);
    }
}

/* Inferred: a voltage from outside beats a pull-up, but would not beat a driven high. */
static void outputs_are_open_drain(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip(CHIP);
    for (unsigned channel = 0; channel < CHANNELS; channel++)
        at(machine, 0, "DAC%u=0V", channel);
    cpu_store(machine, ENDAC, ALL_DACS);
    const edge_log *logs[CHANNELS];
    log_channels(machine, logs);
    run_until(machine, 3 * PERIOD);
    for (unsigned channel = 0; channel < CHANNELS; channel++)
        assert_int_equal(count_edges(logs[channel], 0, 3 * PERIOD, true), 0);
}

static void frequency_follows_the_crystal(void **state)
{
    (void)state;
    crtmcu *machine = boot_with((crtmcu_options){.chip = CHIP, .crystal_hz = 4000000}, "");
    const edge_log *log = log_edges(machine, "DAC0");
    run_until(machine, 8 * PERIOD);
    assert_int_equal(pulse_period(log, PERIOD, true), 2 * PERIOD);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_dac0_to_dac7_run_after_reset_at_half_duty),
        cmocka_unit_test(every_step_adds_125_ns_at_31_25_khz),
        cmocka_unit_test(value_00_holds_the_output_low),
        cmocka_unit_test(each_register_sets_its_own_channel_and_all_rise_together),
        cmocka_unit_test(each_endk_bit_turns_one_pin_of_port_0_into_a_dac_and_back),
        cmocka_unit_test(outputs_are_open_drain),
        cmocka_unit_test(frequency_follows_the_crystal),
    };
    return run_both_ways(tests);
}
