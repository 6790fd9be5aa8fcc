/* Each kind stops where it should, and at the same places on the way back. */
#include "debugger/debugged.h"

enum { MAX_HITS = 100 };

/* Ten passes. $81 is written in each but changes in every other; P20 follows bit 0 of X. */
static const char passes[] = "lda #0\n sta $81\n sta PT2DIR\n tax\n"
                             "pass: inx\n stx PT2\n"
                             "txa\n lsr\n sta $81\n"
                             "stored: lda $81\n"
                             "cpx #10\n bne pass\n";

/* Gives the hits up to `end`, and leaves the machine at the first. */
static int hits_both_ways(crtmcu_trigger trigger, const char *what, const char *condition,
                          crtmcu_time end)
{
    seek(0);
    int number = stop_on(trigger, what, condition);
    uint64_t states[MAX_HITS];
    const char *messages[MAX_HITS];
    int count = 0;
    for (const crtmcu_halt *halt;
         (halt = crtmcu_debugger_move(debugger, CRTMCU_MOVE_CONTINUE, FORWARDS, end))->cause !=
         CRTMCU_HALT_LIMIT;
         count++) {
        assert_int_equal(halt->breakpoint, number);
        assert_true(count < MAX_HITS);
        states[count] = state_of(machine);
        messages[count] = format_text("%s", halt->message);
    }
    for (int i = count; i-- > 0;) {
        const crtmcu_halt *halt = move(CRTMCU_MOVE_CONTINUE, BACKWARDS);
        assert_int_equal(halt->breakpoint, number);
        assert_string_equal(halt->message, messages[i]);
        assert_int_equal(state_of(machine), states[i]);
    }
    assert_int_equal(move(CRTMCU_MOVE_CONTINUE, BACKWARDS)->cause, CRTMCU_HALT_HISTORY_BEGINS);
    if (count)
        move(CRTMCU_MOVE_CONTINUE, FORWARDS);
    assert_true(crtmcu_debugger_delete(debugger, number));
    return count;
}

static void code_stops_before_the_instruction_if_the_condition_holds(void **state)
{
    (void)state;
    debug(boot("nt6862", passes));
    assert_int_equal(hits_both_ways(CRTMCU_ON_EXECUTE, "pass", NULL, 1 * MS), 10);
    assert_at("pass");
    assert_int_equal(hits_both_ways(CRTMCU_ON_EXECUTE, "pass+1", "x > 6 && x != 9", 1 * MS), 3);
    assert_int_equal(value_of("x"), 7);
}

static void memory_stops_on_a_change_and_a_register_on_any_write(void **state)
{
    (void)state;
    debug(boot("nt6862", passes));
    assert_int_equal(hits_both_ways(CRTMCU_ON_WRITE, "$81", "value == old + 1", 1 * MS), 5);
    assert_at("stored");
    assert_int_equal(hits_both_ways(CRTMCU_ON_WRITE, "$80@2", "x == 3", 1 * MS), 0);
    assert_int_equal(hits_both_ways(CRTMCU_ON_WRITE, "$80@2", "x == 4", 1 * MS), 1);
    assert_int_equal(hits_both_ways(CRTMCU_ON_READ, "*$81", NULL, 1 * MS), 10);
    assert_int_equal(hits_both_ways(CRTMCU_ON_ACCESS, "$81", NULL, 1 * MS), 21);
    assert_int_equal(hits_both_ways(CRTMCU_ON_WRITE, "PT2", NULL, 1 * MS), 10);
    assert_int_equal(hits_both_ways(CRTMCU_ON_CHANGE, "x / 5", "cycles > 30", 1 * MS), 2);
}

static void a_watch_sees_a_push_through_the_stack_s_mirror(void **state)
{
    (void)state;
    debug(boot("nt68p61a", "lda #1\n pha\n pushed: nop"));
    assert_int_equal(hits_both_ways(CRTMCU_ON_ACCESS, "$FF", NULL, 1 * MS), 1);
    assert_at("pushed");
}

static void a_pin_stops_on_its_edges(void **state)
{
    (void)state;
    debug(boot("nt6862", passes));
    assert_int_equal(hits_both_ways(CRTMCU_ON_PIN, "P20", "!value", 1 * MS), 5);
    assert_int_equal(value_of("x"), 2);
}

static void a_value_that_the_hardware_changes_is_never_missed(void **state)
{
    (void)state;
    crtmcu *subject = boot("nt6862", "");
    /* They fall in every part of the loop's three cycles. */
    for (int i = 0; i < 12; i++)
        at(subject, (i + 1) * 10125 * NS, "P15=%s", i % 2 ? "z" : "0");
    debug(subject);
    assert_int_equal(hits_both_ways(CRTMCU_ON_CHANGE, "PT1.P15", NULL, 1 * MS), 12);
}

static void an_input_between_slices_sets_off_a_watch(void **state)
{
    (void)state;
    debug(boot("nt6862", ""));
    int number = stop_on(CRTMCU_ON_PIN, "P15", NULL);
    crtmcu_debugger_move(debugger, CRTMCU_MOVE_CONTINUE, FORWARDS, 1 * MS);
    crtmcu_time time = crtmcu_now(machine);
    assert_true(crtmcu_debugger_input(debugger, 0, "P15=0", &error));
    assert_int_equal(crtmcu_debugger_go_on(debugger, 2 * MS)->breakpoint, number);
    assert_int_equal(crtmcu_now(machine), time);
}

static void interrupts_stop_at_the_handler_by_kind(void **state)
{
    (void)state;
    crtmcu *subject = boot("6502", "cli\n jmp halt\n irq: jmp irq\n nmi: rti");
    at(subject, 0, "IRQ=1");
    for (int i = 0; i < 6; i++)
        at(subject, i * MS, "NMI=%d", i % 2 == 0);
    at(subject, 2 * MS, "IRQ=0");
    debug(subject);
    assert_int_equal(hits_both_ways(CRTMCU_ON_INTERRUPT, "", NULL, 10 * MS), 4);
    assert_int_equal(hits_both_ways(CRTMCU_ON_INTERRUPT, "nmi", NULL, 10 * MS), 3);
    assert_at("nmi");
    assert_int_equal(hits_both_ways(CRTMCU_ON_INTERRUPT, "IRQ", NULL, 10 * MS), 1);
    assert_at("irq");
}

static void resets_and_findings_stop_each_time(void **state)
{
    (void)state;
    debug(boot("nt6862", "ldx #3\n @a: stx $F000\n wrote: dex\n bne wrote - 3"));
    assert_int_equal(hits_both_ways(CRTMCU_ON_FINDING, "rom-write", NULL, 1 * MS), 3);
    assert_at("wrote");
    /* The watchdog bites after half a second. */
    assert_int_equal(hits_both_ways(CRTMCU_ON_FINDING, "watchdog-reset", NULL, 700 * MS), 1);
    assert_int_equal(hits_both_ways(CRTMCU_ON_RESET, "", NULL, 700 * MS), 2);
    assert_at("reset");
}

static void an_i2c_address_stops_on_any_known_bus(void **state)
{
    (void)state;
    crtmcu *subject = reference_monitor("nt68p61a", "scl=P14,sda=P15");
    at(subject, 200 * MS, "i2c=w1@0x50 0 r1");
    at(subject, 210 * MS, "i2c=r1@0x23");
    debug(subject);
    assert_int_equal(hits_both_ways(CRTMCU_ON_I2C, "0x50 SCL SDA", NULL, 220 * MS), 2);
    assert_int_equal(hits_both_ways(CRTMCU_ON_I2C, "0x50 SCL SDA", "value & 1", 220 * MS), 1);
    assert_int_equal(hits_both_ways(CRTMCU_ON_I2C, "0x23", NULL, 220 * MS), 1);
    /* A START and eight bits at 100 kHz. */
    assert_near(crtmcu_now(machine), 210 * MS + 85 * US, 10 * US);
    crtmcu_time heard = crtmcu_now(machine);

    seek(heard - 40 * US);
    stop_on(CRTMCU_ON_I2C, "0x23", NULL);
    move(CRTMCU_MOVE_CONTINUE, FORWARDS);
    assert_int_equal(crtmcu_now(machine), heard);

    stop_on(CRTMCU_ON_I2C, "0x40", NULL);
    assert_contains(move(CRTMCU_MOVE_CONTINUE, BACKWARDS)->message, "0x40, for writing, on P15");
}

static void a_name_stops_in_each_routine_that_has_it(void **state)
{
    (void)state;
    debug(reference_monitor("nt6862", "scl=SCL1,sda=SDA1"));
    seek(505 * MS);
    stop_on(CRTMCU_ON_EXECUTE, "tick", NULL);
    unsigned line = 0;
    move(CRTMCU_MOVE_CONTINUE, FORWARDS);
    assert_contains(crtmcu_source_at(machine, (uint16_t)value_of("pc"), &line), "handlers.s");
    move(CRTMCU_MOVE_CONTINUE, FORWARDS);
    assert_contains(crtmcu_source_at(machine, (uint16_t)value_of("pc"), &line), "main.c");
}

static void one_can_be_disabled_changed_and_deleted(void **state)
{
    (void)state;
    debug(boot("nt6862", passes));
    int first = stop_on(CRTMCU_ON_EXECUTE, "pass", NULL);
    int second = stop_on(CRTMCU_ON_EXECUTE, "pass", "x == 2");
    assert_true(crtmcu_debugger_enable(debugger, first, false));
    assert_int_equal(move(CRTMCU_MOVE_CONTINUE, FORWARDS)->breakpoint, second);
    assert_false(crtmcu_debugger_condition(debugger, second, "x ==", &error));
    assert_string_equal(crtmcu_debugger_breakpoint_at(debugger, 1)->condition, "x == 2");
    assert_true(crtmcu_debugger_delete(debugger, first));
    assert_false(crtmcu_debugger_delete(debugger, first));
    assert_true(crtmcu_debugger_condition(debugger, second, "x == 5", &error));
    move(CRTMCU_MOVE_CONTINUE, FORWARDS);
    assert_int_equal(value_of("x"), 5);
    assert_int_equal(crtmcu_debugger_breakpoint_at(debugger, 0)->hits, 2);
}

static void bad_ones_are_refused_with_the_cause(void **state)
{
    (void)state;
    static const struct {
        crtmcu_trigger trigger;
        const char *what;
        const char *cause;
    } cases[] = {
        {CRTMCU_ON_EXECUTE, "nowhere", "nowhere"},  {CRTMCU_ON_WRITE, "$10000", "not an address"},
        {CRTMCU_ON_READ, "$80@0", "from 1 to"},     {CRTMCU_ON_PIN, "P99", "no pin"},
        {CRTMCU_ON_INTERRUPT, "brk", "irq or nmi"}, {CRTMCU_ON_I2C, "0xA0", "seven bits"},
        {CRTMCU_ON_I2C, "0x50 P14", "two pins"},    {CRTMCU_ON_FINDING, "typo", "rom-write"},
    };
    debug(boot("nt6862", ""));
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_int_equal(
            crtmcu_debugger_stop_on(debugger, cases[i].trigger, cases[i].what, NULL, &error), 0);
        assert_contains(error.message, cases[i].cause);
    }
    assert_null(crtmcu_debugger_breakpoint_at(debugger, 0));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        debugger_test(code_stops_before_the_instruction_if_the_condition_holds),
        debugger_test(memory_stops_on_a_change_and_a_register_on_any_write),
        debugger_test(a_watch_sees_a_push_through_the_stack_s_mirror),
        debugger_test(a_pin_stops_on_its_edges),
        debugger_test(a_value_that_the_hardware_changes_is_never_missed),
        debugger_test(an_input_between_slices_sets_off_a_watch),
        debugger_test(interrupts_stop_at_the_handler_by_kind),
        debugger_test(resets_and_findings_stop_each_time),
        debugger_test(an_i2c_address_stops_on_any_known_bus),
        debugger_test(a_name_stops_in_each_routine_that_has_it),
        debugger_test(one_can_be_disabled_changed_and_deleted),
        debugger_test(bad_ones_are_refused_with_the_cause),
    };
    return run_both_ways(tests);
}
