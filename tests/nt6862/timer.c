/* §14: the base timer. The AC table lets a count be one step out. */
#include "nt6862/datasheet.h"

enum { RUN_FAST = 0xFC, STOP_FAST = 0xFD, RUN_SLOW = 0xFE }; /* BTCON */

static void timer_is_stopped_after_reset(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt68f62", "lda #$FF\n sta BT");
    assert_int_equal(peek_at(machine, 5 * MS, IRQ2), 0);
}

static void timer_counts_up_from_its_preload_to_00(void **state)
{
    (void)state;
    static const struct {
        crtmcu_time step;
        unsigned btcon;
        unsigned preload;
    } cases[] = {
        {US, RUN_FAST, 0x00}, {US, RUN_FAST, 0x9C}, {US, RUN_FAST, 0xF0},
        {MS, RUN_SLOW, 0x00}, {MS, RUN_SLOW, 0xF6}, {MS, RUN_SLOW, 0xFE},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        crtmcu *machine = idle_chip("nt68f62");
        cpu_store(machine, BT, cases[i].preload);
        crtmcu_time due =
            cpu_store(machine, BTCON, cases[i].btcon) + (256 - cases[i].preload) * cases[i].step;
        assert_set_between(machine, IRQ2, INTMR, due - cases[i].step, due);
    }
}

/* §11 says $FF to $00. Inferred: the divider runs from time 0, and its period is 1.000 ms. */
static void slow_steps_fall_on_whole_milliseconds(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip("nt68f62");
    run_until(machine, 20700 * US);
    cpu_store(machine, BT, 0xFE);
    cpu_store(machine, BTCON, RUN_SLOW);
    assert_set_between(machine, IRQ2, INTMR, 22 * MS, 22 * MS);
}

static void timer_runs_on_from_00_and_not_from_the_preload(void **state)
{
    (void)state;
    crtmcu *machine = boot("nt68f62", "      lda #$F0\n sta BT\n"
                                      "      lda #$01\n sta IEIRQ2\n"
                                      "      lda #$FC\n sta BTCON\n"
                                      "      cli\n"
                                      "      jmp halt\n"
                                      "irq:  lda #$01\n sta IRQ2\n"
                                      "      rti\n");
    crtmcu_time first = run_to(machine, "irq", 40 * US);
    for (int lap = 1; lap <= 20; lap++) {
        run_until(machine, crtmcu_now(machine) + 10 * US);
        /* The interrupt waits for the JMP at `halt` to end. */
        assert_near(run_to(machine, "irq", 6 * MS), first + lap * 256 * US, 2 * CYCLE);
    }
}

/* Inferred */
static void write_to_bt_loads_a_running_timer_at_once(void **state)
{
    (void)state;
    static const unsigned loads[] = {0x00, 0xF0};
    for (size_t i = 0; i < COUNT_OF(loads); i++) {
        crtmcu *machine = idle_chip("nt68f62");
        cpu_store(machine, BTCON, RUN_FAST);
        run_until(machine, 100 * US);
        crtmcu_time due = cpu_store(machine, BT, loads[i]) + (256 - loads[i]) * US;
        assert_set_between(machine, IRQ2, INTMR, due - US, due);
    }
}

/* Inferred */
static void stopped_timer_keeps_its_count(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip("nt68f62");
    crtmcu_time started = cpu_store(machine, BTCON, RUN_FAST);
    run_until(machine, 100 * US);
    crtmcu_time counted = cpu_store(machine, BTCON, STOP_FAST) - started;
    run_until(machine, 2 * MS);
    crtmcu_time due = cpu_store(machine, BTCON, RUN_FAST) + 256 * US - counted;
    assert_set_between(machine, IRQ2, INTMR, due - 2 * US, due + US);
}

static void change_of_clock_carries_the_count_over(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip("nt68f62");
    cpu_store(machine, BT, 256 - 50);
    cpu_store(machine, BTCON, RUN_SLOW);
    run_until(machine, 10500 * US);
    crtmcu_time due = cpu_store(machine, BTCON, RUN_FAST) + 40 * US;
    assert_set_between(machine, IRQ2, INTMR, due - US, due);
}

/* §7, item 4 */
static void reset_clears_the_count(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip("nt68f62");
    cpu_store(machine, BT, 0xC0);
    at(machine, 10 * US, "RESET=0");
    at(machine, 20 * US, "RESET=z");
    run_until(machine, 30 * US);
    crtmcu_time due = cpu_store(machine, BTCON, RUN_FAST) + 256 * US;
    assert_set_between(machine, IRQ2, INTMR, due - US, due);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(timer_is_stopped_after_reset),
        cmocka_unit_test(timer_counts_up_from_its_preload_to_00),
        cmocka_unit_test(slow_steps_fall_on_whole_milliseconds),
        cmocka_unit_test(timer_runs_on_from_00_and_not_from_the_preload),
        cmocka_unit_test(write_to_bt_loads_a_running_timer_at_once),
        cmocka_unit_test(stopped_timer_keeps_its_count),
        cmocka_unit_test(change_of_clock_carries_the_count_over),
        cmocka_unit_test(reset_clears_the_count),
    };
    return run_both_ways(tests);
}
