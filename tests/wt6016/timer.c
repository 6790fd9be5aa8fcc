/* "Timer" */
#include "support/wt6016.h"

#define TICK (1024 * US)

/* Inferred: the write restarts the clock, so the time is exact. */
static void timer_times_out_after_its_value_times_1024_us(void **state)
{
    (void)state;
    static const unsigned values[] = {1, 2, 37, 255};
    crtmcu *machine = idle_chip("wt6016");
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        run_for(machine, 300 * US);
        crtmcu_time due = cpu_store(machine, TIMER, values[i]) + values[i] * TICK;
        assert_set_between(machine, INTCON, TOUT, due, due + CYCLE);
        wt6016_load(machine, TIMER);
    }
}

/* Inferred */
static void value_0_times_out_at_once(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip("wt6016");
    cpu_store(machine, TIMER, 0);
    assert_int_equal(wt6016_load(machine, INTCON), TOUT);
}

static void timer_waits_for_a_write_and_stops_at_zero(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip("wt6016");
    assert_int_equal(peek_at(machine, 3 * TICK, INTCON) & TOUT, 0);
    cpu_store(machine, TIMER, 1);
    wt6016_await(machine, TOUT);
    wt6016_load(machine, TIMER);
    assert_int_equal(peek_at(machine, 265 * TICK, INTCON) & TOUT, 0);
    assert_int_equal(wt6016_load(machine, TIMER), 0);
}

/* Inferred */
static void read_gives_the_count_that_is_left_and_does_not_disturb_it(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip("wt6016");
    crtmcu_time began = cpu_store(machine, TIMER, 4);
    for (unsigned ticks = 0; ticks < 4; ticks++) {
        run_until(machine, began + ticks * TICK + TICK / 2);
        assert_int_equal(wt6016_load(machine, TIMER), 4 - ticks);
    }
    assert_set_between(machine, INTCON, TOUT, began + 4 * TICK, began + 4 * TICK + CYCLE);
}

static void second_write_replaces_the_count(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip("wt6016");
    cpu_store(machine, TIMER, 2);
    run_for(machine, TICK + TICK / 2);
    crtmcu_time due = cpu_store(machine, TIMER, 3) + 3 * TICK;
    assert_set_between(machine, INTCON, TOUT, due, due + CYCLE);
}

static void tout_is_cleared_by_a_read_and_not_by_a_write(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip("wt6016");
    cpu_store(machine, TIMER, 1);
    wt6016_await(machine, TOUT);
    cpu_store(machine, TIMER, 9);
    assert_int_equal(wt6016_load(machine, INTCON), TOUT);
    wt6016_load(machine, TIMER);
    assert_int_equal(wt6016_load(machine, INTCON), 0);
}

static void reset_stops_the_timer(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip("wt6016");
    cpu_store(machine, TIMER, 1);
    send_pulses(machine, "RESET", (pulse_train){100 * US, US, 0, 1, true});
    assert_int_equal(peek_at(machine, 3 * TICK, INTCON) & TOUT, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(timer_times_out_after_its_value_times_1024_us),
        cmocka_unit_test(value_0_times_out_at_once),
        cmocka_unit_test(timer_waits_for_a_write_and_stops_at_zero),
        cmocka_unit_test(read_gives_the_count_that_is_left_and_does_not_disturb_it),
        cmocka_unit_test(second_write_replaces_the_count),
        cmocka_unit_test(tout_is_cleared_by_a_read_and_not_by_a_write),
        cmocka_unit_test(reset_stops_the_timer),
    };
    return run_both_ways(tests);
}
