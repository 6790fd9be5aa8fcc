/* Backtraces, last writers and expressions, none of which may disturb the machine. */
#include "debugger/debugged.h"

/* It pushes what looks like the return address of the JSR at `first`. */
static const char decoy[] = "first: jsr outer\n"
                            "outer: lda #>(first + 2)\n pha\n lda #<(first + 2)\n pha\n"
                            "call: jsr inner\n"
                            "inner: jmp inner\n"
                            "nmi: php\n handling: jmp handling\n";

static void assert_frame(size_t index, crtmcu_frame_kind kind, const char *label, bool is_guessed)
{
    const crtmcu_frame *frame = crtmcu_debugger_frame_at(debugger, index);
    assert_non_null(frame);
    assert_int_equal(frame->kind, kind);
    assert_int_equal(frame->pc, value_of(label));
    assert_int_equal(frame->is_guessed, is_guessed);
}

static void a_backtrace_tells_calls_and_interrupts_from_data(void **state)
{
    (void)state;
    debug(boot("6502", decoy));
    assert_true(crtmcu_debugger_input(debugger, 0, "NMI=1", &error));
    assert_true(crtmcu_debugger_input(debugger, 10 * SECONDS, "NMI=0", &error));
    seek(20 * SECONDS);
    assert_frame(0, CRTMCU_FRAME_PRESENT, "handling", false);
    assert_frame(1, CRTMCU_FRAME_INTERRUPT, "inner", false);
    assert_frame(2, CRTMCU_FRAME_CALL, "call", false);
    assert_frame(3, CRTMCU_FRAME_CALL, "first", false);
    assert_null(crtmcu_debugger_frame_at(debugger, 4));
    move(CRTMCU_MOVE_FINISH, BACKWARDS);
    assert_near(crtmcu_now(machine), 10 * SECONDS, 2 * US);
    assert_frame(1, CRTMCU_FRAME_CALL, "call", false);
}

static void frames_from_before_history_are_marked_as_guesses(void **state)
{
    (void)state;
    crtmcu *subject = boot("6502", decoy);
    run_to(subject, "call", 1 * MS);
    debug(subject);
    seek(1 * MS);
    assert_frame(1, CRTMCU_FRAME_CALL, "call", false);
    assert_frame(2, CRTMCU_FRAME_CALL, "first", true);
    assert_frame(3, CRTMCU_FRAME_CALL, "first", true);
}

static void what_was_pushed_before_a_reset_is_no_frame(void **state)
{
    (void)state;
    debug(boot("nt6862", "lda PT1\n and #$20\n beq again\n jsr halt\n again: ldx #$F0\n txs"));
    assert_true(crtmcu_debugger_input(debugger, 1 * MS, "P15=0", &error));
    seek(2 * MS);
    assert_non_null(crtmcu_debugger_frame_at(debugger, 1));
    seek(700 * MS);
    assert_int_equal(value_of("s"), 0xF0);
    assert_null(crtmcu_debugger_frame_at(debugger, 1));
}

static void the_last_writer_is_found_however_long_ago(void **state)
{
    (void)state;
    debug(boot("6502", "lda #7\n early: sta $80\n late: inc $80\n idle: lda $81\n jmp idle"));
    seek(10 * SECONDS);
    crtmcu_writer found = *crtmcu_debugger_last_writer(debugger, 0x80, 0, CRTMCU_TIME_MAX);
    assert_int_equal(found.pc, value_of("late"));
    assert_int_equal(found.value, 8);
    /* The reset sequence has 8 cycles, LDA 2 and STA 3. */
    assert_int_equal(found.time, 13 * 250 * NS);
    assert_int_equal(crtmcu_debugger_last_writer(debugger, 0x80, 0, found.time)->pc,
                     value_of("early"));
    assert_null(crtmcu_debugger_last_writer(debugger, 0x80, found.time + 1, CRTMCU_TIME_MAX));
    assert_null(crtmcu_debugger_last_writer(debugger, 0x82, 0, CRTMCU_TIME_MAX));
    assert_true(crtmcu_debugger_assign(debugger, "*$80", 9, &error));
    assert_true(crtmcu_debugger_last_writer(debugger, 0x80, 0, CRTMCU_TIME_MAX)->is_assignment);
}

static void look_at_everything(void)
{
    char text[100];
    for (size_t i = 0; crtmcu_register_at(machine, i); i++)
        value_of(format_text("%s", crtmcu_register_at(machine, i)->name));
    for (size_t i = 0; crtmcu_pin_at(machine, i); i++)
        value_of(crtmcu_pin_at(machine, i));
    for (size_t i = 0; crtmcu_debugger_name_at(debugger, i); i++)
        continue;
    for (uint16_t address = 0; address < 0x100; address++)
        crtmcu_instruction_at(machine, address, text, sizeof text);
    assert_non_null(crtmcu_debugger_frame_at(debugger, 1));
    crtmcu_debugger_last_writer(debugger, (uint16_t)value_of("&ticks"), 0, CRTMCU_TIME_MAX);
}

static void neither_looking_nor_breakpoints_disturb_the_machine(void **state)
{
    (void)state;
    static const char *const monitors[][2] = {{"nt6862", "scl=SCL1,sda=SDA1"},
                                              {"nt68p61a", "scl=P14,sda=P15"},
                                              {"wt6016", "scl=SCL2,sda=SDA2"}};
    for (size_t m = 0; m < COUNT_OF(monitors); m++) {
        crtmcu *plain = reference_monitor(monitors[m][0], monitors[m][1]);
        debug(reference_monitor(monitors[m][0], monitors[m][1]));
        at(plain, 50 * MS, "i2c=w1@0x50 0 r16");
        assert_true(crtmcu_debugger_input(debugger, 50 * MS, "i2c=w1@0x50 0 r16", &error));
        stop_on(CRTMCU_ON_PIN, "HSYNC", "0");
        stop_on(CRTMCU_ON_ACCESS, "0@512", "0");
        stop_on(CRTMCU_ON_I2C, "", "0");
        for (crtmcu_time time = 50 * MS; time < 52 * MS; time += 137 * US) {
            run_until(plain, time);
            crtmcu_debugger_move(debugger, CRTMCU_MOVE_CONTINUE, FORWARDS, time);
            assert_int_equal(state_of(machine), state_of(plain));
            look_at_everything();
            assert_int_equal(state_of(machine), state_of(plain));
        }
    }
}

static void expressions_follow_c_and_know_the_chip(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        int64_t value;
    } cases[] = {
        {"1 + 2 * 3 - 8 / 2 % 3", 6},
        {"10 - 3 - 2", 5},
        {"$10 + 0x10 + %11 + 'A'", 100},
        {"1 << 4 | 6 & 3 ^ 1", 19},
        {"6 & 1 == 0", 1},
        {"-1 < 0 && !(2 <= 1) || 0", 1},
        {"~0", -1},
        {"a + $a + $A", 0x2E},
        {"x * 256 + $sp", 0x34FF},
        {"p.i + P.Z * 2", 1},
        {"*$80 + count", 0x24},
        {"word($80)", 0x3412},
        {"word(count)", 0x3412},
        {"count[1]", 0x34},
        {"&count + 1", 0x81},
        {"count.4 * 2 + count.0", 2},
        {"table", 0xF00E},
        {"table[2]", 7},
        {"PT2DIR", 0x12},
        {"pt2dir.P24OE", 1},
        {"PT2DIR./P20OE", 0},
        {"HVCON.ENHOUT", 1},
        {"SYNCON.S/C", 1},
        {"P15 + VDD", 2},
    };
    debug(boot("nt6862", "count := $80\n lda #$12\n ldx #$34\n sta count\n stx count + 1\n"
                         "sta PT2DIR\n nop\n jmp halt\n table: .byte 5, 6, 7"));
    seek(1 * MS);
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        if (value_of(cases[i].text) != cases[i].value)
            fail_msg("%s is %lld", cases[i].text, (long long)value_of(cases[i].text));
}

static void bad_expressions_name_their_fault(void **state)
{
    (void)state;
    const char *const cases[][2] = {
        {"", "ends where a value"},
        {"(1", "ends where )"},
        {"1 2", "\"2\" stands"},
        {"x = 1", "=="},
        {"12z", "digit"},
        {"99999999999999999999", "too large"},
        {"1 / (x - x)", "divides by zero"},
        {"nothing", "\"nothing\""},
        {"PT3.P32", "P31 P30"},
        {"&x", "not in memory"},
        {"value", "\"value\""},
    };
    debug(boot("nt6862", ""));
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_null(crtmcu_debugger_evaluate(debugger, cases[i][0], &error));
        assert_contains(error.message, cases[i][1]);
    }
    char deep[100000] = "";
    memset(deep, '(', sizeof deep - 1);
    assert_null(crtmcu_debugger_evaluate(debugger, deep, &error));
    assert_contains(error.message, "too long");
}

static void assignments_reach_memory_registers_and_bits(void **state)
{
    (void)state;
    debug(boot("nt6862", ""));
    seek(1 * MS);
    assert_true(crtmcu_debugger_assign(debugger, "word($80)", -2, &error));
    assert_true(crtmcu_debugger_assign(debugger, "(*$80).7", 0, &error));
    assert_int_equal(peek_word(machine, 0x80), 0xFF7E);
    assert_true(crtmcu_debugger_assign(debugger, "p.c", 1, &error));
    assert_int_equal(crtmcu_get(machine, CRTMCU_P) & 1, 1);
    assert_int_equal(crtmcu_level(machine, "P15"), 1);
    assert_true(crtmcu_debugger_assign(debugger, "PT1.P15", 0, &error));
    assert_int_equal(crtmcu_level(machine, "P15") + 2 * crtmcu_level(machine, "P14"), 2);

    uint64_t before = state_of(machine);
    const char *const refused[][2] = {{"HCNTL", "read-only"},
                                      {"word($27F)", "$0280"},
                                      {"x + 1", "not memory"},
                                      {"p.c", "does not fit"}};
    for (size_t i = 0; i < COUNT_OF(refused); i++) {
        assert_false(crtmcu_debugger_assign(debugger, refused[i][0], 2, &error));
        assert_contains(error.message, refused[i][1]);
    }
    assert_int_equal(state_of(machine), before);
}

static void instructions_are_spelt_with_names(void **state)
{
    (void)state;
    debug(boot("nt6862", "sta PT2DIR\n second: lda $1234,x\n bne second\n last: nop"));
    char text[40];
    assert_int_equal(crtmcu_instruction_at(machine, PROGRAM_BASE, text, sizeof text), 2);
    assert_string_equal(text, "sta PT2DIR");
    assert_int_equal(crtmcu_instruction_at(machine, PROGRAM_BASE + 2, text, sizeof text), 3);
    assert_string_equal(text, "lda $1234,x");
    crtmcu_instruction_at(machine, PROGRAM_BASE + 5, text, sizeof text);
    assert_string_equal(text, "bne second");
    assert_int_equal(crtmcu_instructions_before(machine, PROGRAM_BASE + 7, 2), PROGRAM_BASE + 2);
    assert_int_equal(crtmcu_instructions_before(machine, PROGRAM_BASE + 7, 9), PROGRAM_BASE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        debugger_test(a_backtrace_tells_calls_and_interrupts_from_data),
        debugger_test(frames_from_before_history_are_marked_as_guesses),
        debugger_test(what_was_pushed_before_a_reset_is_no_frame),
        debugger_test(the_last_writer_is_found_however_long_ago),
        debugger_test(neither_looking_nor_breakpoints_disturb_the_machine),
        debugger_test(expressions_follow_c_and_know_the_chip),
        debugger_test(bad_expressions_name_their_fault),
        debugger_test(assignments_reach_memory_registers_and_bits),
        debugger_test(instructions_are_spelt_with_names),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
