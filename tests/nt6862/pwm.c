/* §9: the thirteen PWM outputs. */
#include "nt6862/datasheet.h"

#define PERIOD (16 * US)
#define STEP (125 * NS / 2)

enum { CHANNELS = 13, DEDICATED = 7 };

/* $37 is empty. */
static unsigned dach(unsigned channel)
{
    return channel < DEDICATED ? DACH0 + channel : DACH7 + channel - DEDICATED;
}

static void log_channels(crtmcu *machine, const edge_log *logs[CHANNELS])
{
    for (unsigned channel = 0; channel < CHANNELS; channel++)
        logs[channel] = log_edges(machine, format_text("DAC%u", channel));
}

/* §7, item 8 */
static void only_dac0_to_dac6_run_after_reset_at_half_duty(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt68f62", "");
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

static void every_step_adds_62_5_ns(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip("nt68f62");
    const edge_log *log = log_edges(machine, "DAC3");
    for (unsigned value = 1; value <= 0xFF; value++) {
        crtmcu_time written = cpu_store(machine, dach(3), value);
        run_until(machine, written + 3 * PERIOD);
        assert_int_equal(pulse_width(log, written + STEP, true), value * STEP);
        assert_int_equal(pulse_period(log, written + STEP, true), PERIOD);
    }
}

static void value_00_holds_the_output_low(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt68f62", "lda #$00\n sta DACH6");
    run_until(machine, PERIOD / 2 + US);
    const edge_log *log = log_edges(machine, "DAC6");
    run_until(machine, 10 * PERIOD);
    assert_int_equal(log->count, 0);
    assert_int_equal(crtmcu_level(machine, "DAC6"), 0);
}

/* Inferred: high first, on one counter that runs from time 0. */
static void each_register_sets_its_own_channel_and_all_rise_together(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip("nt6862");
    const edge_log *logs[CHANNELS];
    log_channels(machine, logs);
    cpu_store(machine, ENDAC, 0xC0);
    for (unsigned channel = 0; channel < CHANNELS; channel++)
        cpu_store(machine, dach(channel), 5 + 20 * channel);
    cpu_store(machine, 0x37, 0x01);
    run_until(machine, 6 * PERIOD);
    for (unsigned channel = 0; channel < CHANNELS; channel++) {
        assert_int_equal(next_edge(logs[channel], 3 * PERIOD + 1, true), 4 * PERIOD);
        assert_int_equal(pulse_width(logs[channel], 4 * PERIOD, true), (5 + 20 * channel) * STEP);
    }
}

/* Inferred */
static void new_value_acts_within_the_period(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip("nt68f62");
    const edge_log *log = log_edges(machine, "DAC2");
    run_until(machine, PERIOD + 2 * US);
    crtmcu_time shortened = cpu_store(machine, dach(2), 0x10);
    crtmcu_time lengthened = cpu_store(machine, dach(2), 0xF0);
    run_until(machine, 2 * PERIOD);
    assert_int_equal(next_edge(log, PERIOD, false), shortened);
    assert_int_equal(next_edge(log, shortened, true), lengthened);
    assert_int_equal(next_edge(log, lengthened, false), PERIOD + 0xF0 * STEP);
}

/* Inferred: a voltage from outside beats a pull-up, but would not beat a driven high. */
static void outputs_are_open_drain(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt68f62", "lda #$C0\n sta ENDAC");
    for (unsigned channel = 0; channel < CHANNELS; channel++)
        at(machine, 0, "DAC%u=0V", channel);
    run_to(machine, "halt", PERIOD);
    const edge_log *logs[CHANNELS];
    log_channels(machine, logs);
    run_until(machine, 4 * PERIOD);
    for (unsigned channel = 0; channel < CHANNELS; channel++)
        assert_int_equal(count_edges(logs[channel], 0, 4 * PERIOD, true), 0);
}

static void adc2_and_adc3_take_the_pins_of_dac0_and_dac1_until_disabled(void **state)
{
    (void)state;
    for (unsigned channel = 0; channel < 2; channel++) {
        crtmcu *machine = idle_chip("nt68f62");
        const edge_log *logs[CHANNELS];
        log_channels(machine, logs);
        cpu_store(machine, ENADC, ~(4U << channel));
        run_until(machine, 5 * PERIOD);
        cpu_store(machine, ENADC, 0xFF);
        run_until(machine, 10 * PERIOD);
        assert_int_equal(count_edges(logs[channel], PERIOD, 5 * PERIOD, false), 0);
        assert_int_equal(count_edges(logs[!channel], PERIOD, 5 * PERIOD, false), 4);
        assert_int_equal(count_edges(logs[channel], 6 * PERIOD, 10 * PERIOD, false), 4);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_dac0_to_dac6_run_after_reset_at_half_duty),
        cmocka_unit_test(every_step_adds_62_5_ns),
        cmocka_unit_test(value_00_holds_the_output_low),
        cmocka_unit_test(each_register_sets_its_own_channel_and_all_rise_together),
        cmocka_unit_test(new_value_acts_within_the_period),
        cmocka_unit_test(outputs_are_open_drain),
        cmocka_unit_test(adc2_and_adc3_take_the_pins_of_dac0_and_dac1_until_disabled),
    };
    return run_both_ways(tests);
}
