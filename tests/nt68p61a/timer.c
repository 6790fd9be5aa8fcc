/* §14: the base timer. The AC table lets a count be one step out. */
#include "nt68p61a/datasheet.h"

static void timer_is_stopped_after_reset(void **state)
{
    (void)state;
    crtmcu *machine = boot(CHIP, "lda #$FF\n sta BT");
    assert_int_equal(peek_at(machine, 3 * MS, IRQX), 0);
}

/* §11: it interrupts on the step from $FF to $00. */
static void timer_counts_up_from_its_preload_to_00(void **state)
{
    (void)state;
    static const struct {
        crtmcu_time step;
        unsigned btcon, preload;
    } cases[] = {
        {US, RUN_FAST, 0x00},
        {US, RUN_FAST, 0x9C},
        {MS, RUN_SLOW, 0xEC},
        {MS, RUN_SLOW, 0xFE},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        crtmcu *machine = idle_chip(CHIP);
        cpu_store(machine, BT, cases[i].preload);
        crtmcu_time due =
            cpu_store(machine, BTCON, cases[i].btcon) + (256 - cases[i].preload) * cases[i].step;
        assert_set_between(machine, IRQX, INTR, due - cases[i].step, due);
    }
}

/* Inferred: the divider runs from time 0, and its period is 1.000 ms. */
static void slow_steps_fall_on_whole_milliseconds(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip(CHIP);
    run_until(machine, 3700 * US);
    cpu_store(machine, BT, 0xFE);
    cpu_store(machine, BTCON, RUN_SLOW);
    assert_set_between(machine, IRQX, INTR, 5 * MS, 5 * MS);
}

static void timer_runs_on_from_00_and_not_from_the_preload(void **state)
{
    (void)state;
    crtmcu *machine = boot(CHIP, "      lda #$F0\n sta BT\n"
                                 "      lda #$00\n sta BTCON\n"
                                 "      lda #$04\n sta IEX\n cli\n"
                                 "      jmp halt\n"
                                 "irq:  sta CLRFLG\n rti\n");
    crtmcu_time first = run_to(machine, "irq", 40 * US);
    for (int lap = 1; lap <= 5; lap++) {
        run_until(machine, crtmcu_now(machine) + 10 * US);
        /* The interrupt waits for the JMP at `halt` to end. */
        assert_near(run_to(machine, "irq", 2 * MS), first + lap * 256 * US, 2 * CYCLE);
    }
}

/* Inferred */
static void write_to_bt_loads_a_running_timer_at_once(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip(CHIP);
    cpu_store(machine, BTCON, RUN_FAST);
    run_until(machine, 100 * US);
    crtmcu_time due = cpu_store(machine, BT, 256 - 20) + 20 * US;
    assert_set_between(machine, IRQX, INTR, due - US, due);
}

/* Inferred */
static void stopped_timer_keeps_its_count(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip(CHIP);
    crtmcu_time started = cpu_store(machine, BTCON, RUN_FAST);
    run_until(machine, 100 * US);
    crtmcu_time counted = cpu_store(machine, BTCON, STOP_FAST) - started;
    run_until(machine, MS);
    crtmcu_time due = cpu_store(machine, BTCON, RUN_FAST) + 256 * US - counted;
    assert_set_between(machine, IRQX, INTR, due - 2 * US, due + US);
}

/* §9, item 4 */
static void reset_stops_the_timer_and_clears_the_count(void **state)
{
    (void)state;
    crtmcu *machine = idle_chip(CHIP);
    cpu_store(machine, BT, 0xC0);
    cpu_store(machine, BTCON, RUN_FAST);
    at(machine, 10 * US, "RESET=0");
    at(machine, 20 * US, "RESET=z");
    run_until(machine, 400 * US);
    crtmcu_time due = cpu_store(machine, BTCON, RUN_FAST) + 256 * US;
    assert_set_between(machine, IRQX, INTR, due - US, due);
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
        cmocka_unit_test(reset_stops_the_timer_and_clears_the_count),
    };
    return run_both_ways(tests);
}
