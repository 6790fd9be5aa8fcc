/* Release 0.1's debugger. */
#include "released.h"

#include <crtmcu/debug.h>

static crtmcu *machine;
static crtmcu_debugger *debugger;

static int start(void **state)
{
    (void)state;
    machine = boot_counter(CRTMCU_OPTIONS(.chip = "nt68f62"));
    debugger = crtmcu_debugger_new(machine, NULL);
    return debugger == NULL;
}

static int finish(void **state)
{
    (void)state;
    crtmcu_debugger_free(debugger);
    crtmcu_free(machine);
    return 0;
}

static crtmcu_time start_of_iteration(int iteration)
{
    return (CYCLES_BEFORE_LOOP + iteration * LOOP_CYCLES) * CYCLE;
}

static unsigned pc_after(crtmcu_move move, bool backwards)
{
    const crtmcu_halt *halt = crtmcu_debugger_move(debugger, move, backwards, backwards ? 0 : MS);
    assert_int_equal(halt->cause, CRTMCU_HALT_DONE);
    return crtmcu_get(machine, CRTMCU_PC);
}

static const crtmcu_halt *run_on(void)
{
    return crtmcu_debugger_move(debugger, CRTMCU_MOVE_CONTINUE, false, MS);
}

static void each_move_goes_where_it_says(void **state)
{
    (void)state;
    assert_int_equal(crtmcu_debugger_seek(debugger, start_of_iteration(1))->cause,
                     CRTMCU_HALT_DONE);
    assert_int_equal(pc_after(CRTMCU_MOVE_NEXT, false), LOOP + 3);
    assert_int_equal(pc_after(CRTMCU_MOVE_NEXT_INSTRUCTION, true), LOOP);
    assert_int_equal(pc_after(CRTMCU_MOVE_STEP, false), TICK);
    assert_int_equal(pc_after(CRTMCU_MOVE_INSTRUCTION, false), TICK + 2);
    assert_int_equal(pc_after(CRTMCU_MOVE_FINISH, false), LOOP + 3);
    assert_int_equal(run_on()->cause, CRTMCU_HALT_LIMIT);
    assert_int_equal(crtmcu_debugger_go_on(debugger, 2 * MS)->cause, CRTMCU_HALT_LIMIT);
    assert_in_range(crtmcu_now(machine), 2 * MS, 2 * MS + 7 * CYCLE);
    assert_int_equal(crtmcu_debugger_move(debugger, CRTMCU_MOVE_CONTINUE, true, 0)->cause,
                     CRTMCU_HALT_HISTORY_BEGINS);
}

static void a_breakpoint_is_listed_changed_and_deleted(void **state)
{
    (void)state;
    int number = crtmcu_debugger_break(debugger, "tick", "count == 2", NULL);
    const crtmcu_halt *halt = run_on();
    assert_int_equal(halt->cause, CRTMCU_HALT_BREAKPOINT);
    assert_int_equal(halt->breakpoint, number);
    assert_non_null(halt->message);
    assert_int_equal(crtmcu_peek(machine, COUNT), 2);
    assert_true(crtmcu_debugger_condition(debugger, number, "count == 5", NULL));
    run_on();
    assert_int_equal(crtmcu_peek(machine, COUNT), 5);

    const crtmcu_breakpoint *point = crtmcu_debugger_breakpoint_at(debugger, 0);
    assert_int_equal(point->number, number);
    assert_int_equal(point->trigger, CRTMCU_ON_EXECUTE);
    assert_string_equal(point->what, "tick");
    assert_string_equal(point->condition, "count == 5");
    assert_int_equal(point->address, TICK);
    assert_int_equal(point->namesakes, 0);
    assert_true(point->enabled);
    assert_int_equal(point->hits, 2);
    assert_true(crtmcu_debugger_enable(debugger, number, false));
    assert_false(point->enabled);
    assert_true(crtmcu_debugger_delete(debugger, number));
    assert_null(crtmcu_debugger_breakpoint_at(debugger, 0));
}

static void a_trigger_stops_after_its_step(void **state)
{
    (void)state;
    static const struct {
        crtmcu_trigger trigger;
        const char *what;
        unsigned pc;
    } cases[] = {{CRTMCU_ON_WRITE, "DACH0", TICK + 6},
                 {CRTMCU_ON_READ, "$1FE", LOOP + 3},
                 {CRTMCU_ON_ACCESS, "count", TICK + 2},
                 {CRTMCU_ON_CHANGE, "a", TICK + 4},
                 {CRTMCU_ON_PIN, "P10", TICK + 8}};
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        crtmcu_debugger_seek(debugger, start_of_iteration(2));
        int number = crtmcu_debugger_stop_on(debugger, cases[i].trigger, cases[i].what, NULL, NULL);
        assert_int_equal(run_on()->breakpoint, number);
        assert_int_equal(crtmcu_get(machine, CRTMCU_PC), cases[i].pc);
        crtmcu_debugger_delete(debugger, number);
    }
}

static void changes_become_history(void **state)
{
    (void)state;
    crtmcu_debugger_seek(debugger, start_of_iteration(2));
    assert_true(crtmcu_debugger_assign(debugger, "count", 100, NULL));
    assert_true(crtmcu_debugger_input(debugger, 0, "i2c=r1@0x41", NULL));
    crtmcu_debugger_seek(debugger, start_of_iteration(100));
    assert_int_equal(crtmcu_peek(machine, COUNT), 198);
    const crtmcu_history *history = crtmcu_debugger_history(debugger);
    assert_int_equal(history->begins, 0);
    assert_int_equal(history->ends, start_of_iteration(100));
    assert_true(history->bytes > 0);
    assert_int_equal(history->changes, 2);
    assert_non_null(crtmcu_transfer_at(machine, 0));
    crtmcu_debugger_forget_transfers(debugger);
    assert_null(crtmcu_transfer_at(machine, 0));
}

static void count_edge(void *counts, crtmcu_time time, bool level)
{
    (void)time;
    (void)level;
    ((int *)counts)[crtmcu_debugger_is_replaying(debugger)]++;
}

static void the_last_writer_is_found_by_replaying(void **state)
{
    (void)state;
    static int edges[2];
    crtmcu_debugger_seek(debugger, start_of_iteration(2));
    assert_true(crtmcu_watch_pin(machine, "P10", count_edge, edges, NULL));
    crtmcu_debugger_move(debugger, CRTMCU_MOVE_CONTINUE, false, start_of_iteration(5));
    const crtmcu_writer *writer = crtmcu_debugger_last_writer(debugger, COUNT, 0, MS);
    assert_int_equal(writer->time, start_of_iteration(4) + 6 * CYCLE);
    assert_int_equal(writer->pc, TICK);
    assert_int_equal(writer->value, 5);
    assert_false(writer->is_interrupt);
    assert_false(writer->is_assignment);
    assert_int_equal(edges[false], 3);
    assert_true(edges[true] > 0);
}

static void values_names_and_frames_are_shown(void **state)
{
    (void)state;
    crtmcu_debugger_seek(debugger, start_of_iteration(3) + 6 * CYCLE);
    const crtmcu_value *value = crtmcu_debugger_evaluate(debugger, "count", NULL);
    assert_int_equal(value->number, 3);
    assert_int_equal(value->address, COUNT);
    assert_int_equal(value->size, 1);
    assert_false(value->is_bit);
    assert_true(crtmcu_debugger_evaluate(debugger, "PT1.P10", NULL)->is_bit);

    const crtmcu_name *name = crtmcu_debugger_name_at(debugger, 0);
    assert_string_equal(name->name, "count");
    assert_int_equal(name->address, COUNT);
    assert_int_equal(name->variable->number, 3);

    assert_int_equal(crtmcu_debugger_frame_at(debugger, 0)->kind, CRTMCU_FRAME_PRESENT);
    const crtmcu_frame *frame = crtmcu_debugger_frame_at(debugger, 1);
    assert_int_equal(frame->kind, CRTMCU_FRAME_CALL);
    assert_int_equal(frame->pc, LOOP);
    assert_int_equal(frame->s, 0xFF);
    assert_false(frame->is_guessed);
}

#define DEBUGGER_TEST(name) cmocka_unit_test_setup_teardown(name, start, finish)

int main(void)
{
    const struct CMUnitTest tests[] = {
        DEBUGGER_TEST(each_move_goes_where_it_says),
        DEBUGGER_TEST(a_breakpoint_is_listed_changed_and_deleted),
        DEBUGGER_TEST(a_trigger_stops_after_its_step),
        DEBUGGER_TEST(changes_become_history),
        DEBUGGER_TEST(the_last_writer_is_found_by_replaying),
        DEBUGGER_TEST(values_names_and_frames_are_shown),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
