/* "Watch-Dog Timer", "Low VDD Voltage Reset" and "RESET and IRQ Timing". */
#include "support/wt6016.h"

/* 524 ms. Inferred: 2^22 periods of the crystal. */
#define WATCHDOG_TIME (524288 * US)

/* Unlike an idle chip, it comes to the label `reset` only through another reset. */
static crtmcu *past_its_start(void)
{
    crtmcu *machine = boot_wt6016("");
    run_to(machine, "halt", 10 * US);
    return machine;
}

static void expect_last_reset(const crtmcu *machine, size_t index, const char *cause,
                              crtmcu_time time)
{
    const crtmcu_reset *reset = crtmcu_reset_at(machine, index);
    assert_non_null(reset);
    assert_string_equal(reset->cause, cause);
    assert_near(reset->time, time, 250 * NS);
    assert_null(crtmcu_reset_at(machine, index + 1));
}

static void watchdog_runs_from_power_up_and_restarts_the_program_every_524_ms(void **state)
{
    (void)state;
    crtmcu *machine = past_its_start();
    assert_near(run_to(machine, "reset", 2 * WATCHDOG_TIME), WATCHDOG_TIME, 5 * US);
    expect_last_reset(machine, 0, "watchdog", WATCHDOG_TIME);
    run_until(machine, 2 * WATCHDOG_TIME + MS);
    expect_last_reset(machine, 1, "watchdog", 2 * WATCHDOG_TIME);
}

static void writing_any_value_clears_the_watchdog_and_reading_does_not(void **state)
{
    (void)state;
    static const unsigned values[] = {0x00, 0x55, 0xFF};
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        crtmcu *machine = past_its_start();
        run_until(machine, 3 * MS);
        crtmcu_time cleared = cpu_store(machine, CLRWDT, values[i]);
        run_until(machine, 6 * MS);
        wt6016_load(machine, CLRWDT);
        run_until(machine, WATCHDOG_TIME + 10 * MS);
        expect_last_reset(machine, 0, "watchdog", cleared + WATCHDOG_TIME);
    }
}

/* Inferred */
static void watchdog_scales_with_the_crystal(void **state)
{
    (void)state;
    crtmcu *machine = boot_with((crtmcu_options){.chip = "wt6016", .crystal_hz = 16000000}, "");
    run_until(machine, WATCHDOG_TIME / 2 + MS);
    expect_last_reset(machine, 0, "watchdog", WATCHDOG_TIME / 2);
}

/* tLOW,RES. Inferred: a shorter one is ignored. */
static void reset_pin_needs_a_low_of_250_ns(void **state)
{
    (void)state;
    crtmcu *machine = past_its_start();
    send_pulses(machine, "RESET", (pulse_train){20 * US, 240 * NS, 0, 1, true});
    send_pulses(machine, "RESET", (pulse_train){40 * US, 250 * NS, 0, 1, true});
    assert_near(run_to(machine, "reset", 60 * US), 42500 * NS, 500 * NS);
    expect_last_reset(machine, 0, "pin", 40 * US);
}

/* Inferred: the CPU fetches its first opcode eight cycles after the cause has gone. */
static void chip_stays_in_reset_while_the_cause_lasts(void **state)
{
    (void)state;
    static const struct {
        const char *begin, *end, *cause;
    } cases[] = {{"RESET=0", "RESET=z", "pin"}, {"VDD=3.9V", "VDD=4.1V", "low-voltage"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        crtmcu *machine = boot_wt6016("lda #0\n sta PORTA");
        const edge_log *pa0 = log_edges(machine, "PA0");
        at(machine, 20 * US, "%s", cases[i].begin);
        at(machine, 200 * US, "%s", cases[i].end);
        run_until(machine, 10 * US);
        assert_near(run_to(machine, "reset", MS), 200 * US + 8 * CYCLE, CYCLE);
        assert_near(next_edge(pa0, 10 * US, true), 20 * US, 250 * NS);
        expect_last_reset(machine, 0, cases[i].cause, 20 * US);
    }
}

/* Inferred: there is no filter. */
static void shortest_dip_resets_but_only_below_4_volts(void **state)
{
    (void)state;
    crtmcu *machine = past_its_start();
    at(machine, 20 * US, "VDD=4.0V");
    at(machine, 60 * US, "VDD=3.99V");
    at(machine, 60 * US + 10 * NS, "VDD=5V");
    run_to(machine, "reset", 65 * US);
    expect_last_reset(machine, 0, "low-voltage", 60 * US);
}

static void reset_pin_restarts_the_watchdog(void **state)
{
    (void)state;
    crtmcu *machine = past_its_start();
    send_pulses(machine, "RESET", (pulse_train){MS, 2 * MS, 0, 1, true});
    run_until(machine, WATCHDOG_TIME + 5 * MS);
    expect_last_reset(machine, 1, "watchdog", 3 * MS + WATCHDOG_TIME);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(watchdog_runs_from_power_up_and_restarts_the_program_every_524_ms),
        cmocka_unit_test(writing_any_value_clears_the_watchdog_and_reading_does_not),
        cmocka_unit_test(watchdog_scales_with_the_crystal),
        cmocka_unit_test(reset_pin_needs_a_low_of_250_ns),
        cmocka_unit_test(chip_stays_in_reset_while_the_cause_lasts),
        cmocka_unit_test(shortest_dip_resets_but_only_below_4_volts),
        cmocka_unit_test(reset_pin_restarts_the_watchdog),
    };
    return run_both_ways(tests);
}
