/* Steps over calls and interrupts, by instruction and by source line. */
/* CTest label: slow */
#include "debugger/debugged.h"

static const char calls[] = "cli\n"
                            "first: jsr outer\n"
                            "second: nop\n"
                            "third: jmp halt\n"
                            "outer: pha\n"
                            "call: jsr inner\n"
                            "back: pla\n rts\n"
                            "inner: nop\n"
                            "leave: rts\n"
                            "nmi: inc $80\n rti\n";

static void next_passes_over_a_call_and_step_enters_it(void **state)
{
    (void)state;
    debug(boot("6502", calls));
    go_to("first");
    move(CRTMCU_MOVE_NEXT_INSTRUCTION, FORWARDS);
    assert_at("second");
    move(CRTMCU_MOVE_NEXT_INSTRUCTION, BACKWARDS);
    assert_at("first");
    move(CRTMCU_MOVE_STEP, FORWARDS);
    assert_at("outer");
    move(CRTMCU_MOVE_NEXT, BACKWARDS);
    assert_at("first");
}

static void finish_leaves_a_call_at_either_end(void **state)
{
    (void)state;
    debug(boot("6502", calls));
    go_to("leave");
    move(CRTMCU_MOVE_FINISH, FORWARDS);
    assert_at("back");
    move(CRTMCU_MOVE_STEP, BACKWARDS);
    assert_at("leave");
    move(CRTMCU_MOVE_FINISH, BACKWARDS);
    assert_at("call");
    move(CRTMCU_MOVE_FINISH, FORWARDS);
    assert_at("second");
    const crtmcu_halt *halt = move(CRTMCU_MOVE_FINISH, FORWARDS);
    assert_int_equal(halt->cause, CRTMCU_HALT_FAILED);
    assert_contains(halt->message, "no call");
    assert_at("second");
}

static void only_single_instructions_enter_an_interrupt(void **state)
{
    (void)state;
    debug(boot("6502", calls));
    assert_true(crtmcu_debugger_input(debugger, 0, "NMI=1", &error));
    go_to("second");
    assert_true(crtmcu_debugger_input(debugger, 0, "NMI=0", &error));
    move(CRTMCU_MOVE_STEP, FORWARDS);
    assert_at("third");
    assert_int_equal(value_of("*$80"), 1);
    move(CRTMCU_MOVE_STEP, BACKWARDS);
    assert_at("second");
    assert_int_equal(value_of("*$80"), 0);
    move(CRTMCU_MOVE_INSTRUCTION, FORWARDS);
    assert_string_equal(crtmcu_cpu_pending(machine), "interrupt");
    move(CRTMCU_MOVE_INSTRUCTION, FORWARDS);
    assert_at("nmi");
    move(CRTMCU_MOVE_FINISH, FORWARDS);
    assert_at("third");
}

static void a_breakpoint_in_a_call_stops_next_both_ways(void **state)
{
    (void)state;
    debug(boot("6502", calls));
    go_to("first");
    int number = stop_on(CRTMCU_ON_EXECUTE, "inner", NULL);
    assert_int_equal(move(CRTMCU_MOVE_NEXT, FORWARDS)->breakpoint, number);
    go_to("second");
    assert_int_equal(move(CRTMCU_MOVE_NEXT, BACKWARDS)->breakpoint, number);
    assert_at("inner");
}

static void next_ends_when_the_watchdog_cuts_a_call_short(void **state)
{
    (void)state;
    debug(boot("nt6862", "first: jsr halt"));
    go_to("first");
    const crtmcu_halt *halt = move(CRTMCU_MOVE_NEXT, FORWARDS);
    assert_int_equal(halt->cause, CRTMCU_HALT_DONE);
    assert_contains(halt->message, "reset");
    assert_string_equal(crtmcu_reset_at(machine, 0)->cause, "watchdog");
    assert_at("reset");
}

static void an_undefined_opcode_halts_and_can_be_backed_away_from(void **state)
{
    (void)state;
    debug(boot("6502", "good: nop\n bad: .byte $02"));
    assert_int_equal(move(CRTMCU_MOVE_CONTINUE, FORWARDS)->cause, CRTMCU_HALT_UNDEFINED_OPCODE);
    assert_at("bad");
    move(CRTMCU_MOVE_INSTRUCTION, BACKWARDS);
    move(CRTMCU_MOVE_INSTRUCTION, BACKWARDS);
    assert_at("good");
}

/* Each stop is on another line than the last, and the way back has the same stops. */
static void walk_there_and_back(crtmcu_move how, int count)
{
    int64_t cycles[300];
    uint64_t first = state_of(machine);
    for (int i = 0; i < count; i++) {
        unsigned line = 0;
        unsigned next_line = 0;
        const char *file = crtmcu_source_at(machine, (uint16_t)value_of("pc"), &line);
        cycles[i] = crtmcu_cycles(machine);
        assert_int_equal(move(how, FORWARDS)->cause, CRTMCU_HALT_DONE);
        const char *next_file = crtmcu_source_at(machine, (uint16_t)value_of("pc"), &next_line);
        assert_non_null(next_file);
        assert_true(line != next_line || strcmp(file, next_file) != 0);
    }
    while (count-- > 0) {
        assert_int_equal(move(how, BACKWARDS)->cause, CRTMCU_HALT_DONE);
        assert_int_equal(crtmcu_cycles(machine), cycles[count]);
    }
    assert_int_equal(state_of(machine), first);
}

static void source_steps_come_back_by_the_same_stops(void **state)
{
    (void)state;
    debug(reference_monitor("nt6862", "scl=SCL1,sda=SDA1"));
    go_to("main");
    walk_there_and_back(CRTMCU_MOVE_NEXT, 40);
    seek(100 * MS);
    go_to("mode_update");
    walk_there_and_back(CRTMCU_MOVE_STEP, 300);
    debug(reference_monitor("wt6016", "scl=SCL2,sda=SDA2"));
    go_to("main");
    walk_there_and_back(CRTMCU_MOVE_NEXT, 40);
    walk_there_and_back(CRTMCU_MOVE_STEP, 300);
}

static void next_goes_from_call_to_call_in_c(void **state)
{
    (void)state;
    debug(reference_monitor("nt6862", "scl=SCL1,sda=SDA1"));
    go_to("main");
    unsigned first = 0;
    unsigned line = 0;
    crtmcu_source_at(machine, (uint16_t)value_of("pc"), &first);
    for (unsigned i = 1; i <= 2; i++) {
        move(CRTMCU_MOVE_NEXT, FORWARDS);
        assert_contains(crtmcu_source_at(machine, (uint16_t)value_of("pc"), &line), "main.c");
        assert_int_equal(line, first + i);
    }
    move(CRTMCU_MOVE_STEP, FORWARDS);
    assert_at("board_init");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        debugger_test(next_passes_over_a_call_and_step_enters_it),
        debugger_test(finish_leaves_a_call_at_either_end),
        debugger_test(only_single_instructions_enter_an_interrupt),
        debugger_test(a_breakpoint_in_a_call_stops_next_both_ways),
        debugger_test(next_ends_when_the_watchdog_cuts_a_call_short),
        debugger_test(an_undefined_opcode_halts_and_can_be_backed_away_from),
        debugger_test(source_steps_come_back_by_the_same_stops),
        debugger_test(next_goes_from_call_to_call_in_c),
    };
    return run_both_ways(tests);
}
