/*
 * C's parameters and locals, in real cc65 builds. Each variable of the program is named after the
 * value that it holds, so a wrong answer shows at whichever instruction it is given.
 */
/* CTest label: slow */
#include "debugger/debugged.h"
#include "support/command.h"

#include <stdlib.h>

static const char program[] =
    "typedef unsigned char byte;\n"
    "struct pair { int first; byte second; };\n"
    "int sink;\n"
    "static int leaf(byte v7, int v1000)\n"
    "{\n"
    "    register int v2000 = v1000 * 2;\n"
    "    register byte v8 = v7 + 1;\n"
    "    sink = v2000 + v8;\n" /* line 8 */
    "    return sink;\n"
    "}\n"
    "int (*hook)(byte, int) = leaf;\n"
    "static long __cdecl__ middle(byte v3, register int v500, long v100000)\n"
    "{\n"
    "    int minus9 = -9;\n"
    "    register int v600 = 600;\n"
    "    static int v77 = 77;\n"
    "    byte v4 = v3 + 1;\n"
    "    if (v4) {\n"
    "        long v70000 = 70000;\n"
    "        byte v5 = 5;\n"
    "        sink = v500 + v77 + leaf(7, 1000) + v5 + (int)v70000;\n" /* line 21 */
    "    }\n"
    "    return v100000 + minus9 + v600;\n"
    "}\n"
    "static int varying(byte v1, ...)\n"
    "{\n"
    "    int v300 = 300;\n"
    "    return v300 + v1;\n"
    "}\n"
    "static void through_pointer(int v41, register byte v42)\n"
    "{\n"
    "    byte v43 = v42 + 1;\n"
    "    sink = v41 + hook(7, 1000);\n"
    "    sink += v43;\n"
    "}\n"
    "static void wide(long minus70000)\n"
    "{\n"
    "    sink = (int)minus70000;\n"
    "}\n"
    "static byte down(byte n)\n"
    "{\n"
    "    return n ? n + down(n - 1) : 0;\n"
    "}\n"
    "static void shapes(int *p, byte x)\n"
    "{\n"
    "    int list[3];\n"
    "    struct pair both;\n"
    "    list[0] = -1, list[1] = *p, list[2] = x;\n"
    "    both.first = 0x0201, both.second = 3;\n"
    "    if (x) {\n" /* line 50 */
    "        int x = 1234;\n"
    "        sink = x;\n"
    "    }\n"
    "}\n"
    "void done(void) { for (;;); }\n"
    "void main(void)\n"
    "{\n"
    "    register int v11 = 11;\n"
    "    int v12 = 12;\n"
    "    sink = v11 + (int)middle(3, 500, 100000) + varying(1, 2, 3);\n"
    "    through_pointer(41, 42);\n"
    "    wide(-70000);\n"
    "    sink = v12 + down(3);\n"
    "    shapes(&v12, 9);\n"
    "    done();\n"
    "}\n";

/* Nothing of the kit is used. The zero page does not begin with sp, whose stack crosses a page. */
static const char start[] = ".export __STARTUP__ : absolute = 1\n"
                            ".import _main, copydata\n"
                            ".importzp sp\n"
                            ".zeropage\n"
                            "own: .res 5\n"
                            ".code\n"
                            "reset: ldx #$9F\n txs\n lda #$10\n sta sp\n lda #2\n sta sp+1\n"
                            " jsr copydata\n jsr _main\n"
                            ".segment \"VECTORS\"\n"
                            ".addr reset, reset, reset\n";

static const char script[] =
    "MEMORY { ZP: start = $80, size = $80, file = \"\"; RAM: start = $100, size = $40, file = \"\";"
    "         ROM: start = $F000, size = $1000, fill = yes; }\n"
    "SEGMENTS { ZEROPAGE: load = ZP, type = zp; CODE: load = ROM, type = ro;\n"
    "           RODATA: load = ROM, type = ro; BSS: load = RAM, type = bss;\n"
    "           DATA: load = ROM, run = RAM, type = rw, define = yes;\n"
    "           VECTORS: load = ROM, type = ro, start = $FFFA; }\n";

static void build_source(const char *text, const char *flags)
{
    scratch_file("fw.c", text, strlen(text));
    scratch_file("start.s", start, strlen(start));
    scratch_file("fw.cfg", script, strlen(script));
    command_result result =
        run_shell("cd '%s' && cc65 -t none -g %s fw.c && ca65 -g fw.s && ca65 -g start.s && "
                  "ld65 -C fw.cfg -Ln fw.lbl --dbgfile fw.dbg -o fw.bin start.o fw.o none.lib",
                  scratch_path(""), flags);
    assert_int_equal(result.status, 0);
}

static void build(const char *flags)
{
    build_source(program, flags);
}

static const void *give_source(void *user, const char *file, size_t *size)
{
    (void)user;
    *size = strlen(program);
    return strcmp(file, "fw.c") == 0 ? program : NULL;
}

/* Without the source it has no label file either. */
static void load(const char *flags, bool with_source)
{
    build(flags);
    crtmcu *made = new_machine((crtmcu_options){.chip = "nt68f62"});
    const char *const names[] = {"fw.bin", "fw.dbg", "fw.lbl"};
    for (size_t i = 0; i < 2U + with_source; i++) {
        size_t size = 0;
        const char *bytes = read_whole_file(scratch_path(names[i]), &size);
        assert_true(i ? crtmcu_load_symbols(made, names[i], bytes, size, &error)
                      : crtmcu_load_image(made, names[i], bytes, size, CRTMCU_AT_END, &error));
    }
    assert_null(crtmcu_symbols_mismatch(made));
    assert_true(!with_source || crtmcu_load_sources(made, give_source, NULL, &error));
    debug(made);
    crtmcu_debugger_select_frame(debugger, 0);
}

static unsigned line_that_sets(const char *name)
{
    const char *found = strstr(program, format_text(" %s = ", name));
    unsigned line = 1;
    for (const char *at = program; found && at < found; at++)
        line += *at == '\n';
    return line;
}

typedef struct counts {
    unsigned known;
    unsigned unknown;
} counts;

static void check_local(const crtmcu_local *local, uint16_t pc, counts *seen)
{
    unsigned line = 0;
    bool is_negative = strncmp(local->name, "minus", 5) == 0;
    crtmcu_source_at(machine, pc, &line);
    if ((*local->name != 'v' && !is_negative) ||
        (!local->is_parameter && line <= line_that_sets(local->name)))
        return;
    const crtmcu_value *value = local->value;
    seen->known += value != NULL;
    seen->unknown += value == NULL;
    int64_t expected =
        is_negative ? -strtol(local->name + 5, NULL, 10) : strtol(local->name + 1, NULL, 10);
    if (value && value->is_untyped && is_negative)
        expected += INT64_C(1) << 8 * value->size;
    if (value && value->number != expected)
        fail_msg("%s is %lld at $%04X, line %u", local->name, (long long)value->number, pc, line);
}

static void check_every_instruction(const char *flags, bool with_source)
{
    load(flags, with_source);
    go_to("main");
    counts seen = {0};
    for (int64_t end = value_of("done"); crtmcu_get(machine, CRTMCU_PC) != end;) {
        const crtmcu_frame *each = NULL;
        for (size_t frame = 0; (each = crtmcu_debugger_frame_at(debugger, frame)); frame++) {
            const crtmcu_local *local = NULL;
            for (size_t i = 0; (local = crtmcu_debugger_local_at(debugger, frame, i)); i++)
                check_local(local, each->pc, &seen);
        }
        move(CRTMCU_MOVE_INSTRUCTION, FORWARDS);
        assert_true(crtmcu_cycles(machine) < 20000);
    }
    assert_true(seen.known > 1000 && seen.known > 5 * seen.unknown);
}

static void no_value_is_wrong_at_any_instruction_of_any_frame(void **state)
{
    (void)state;
    static const char *const flags[] = {"", "-Or", "-Oirs", "-Oir -Cl", "-Or --all-cdecl"};
    for (size_t i = 0; i < COUNT_OF(flags); i++)
        check_every_instruction(flags[i], true);
}

static void the_debug_file_alone_gives_no_wrong_value(void **state)
{
    (void)state;
    check_every_instruction("-Oir", false);
    check_every_instruction("-r", false);
}

static void an_untyped_variable_is_not_taken_for_a_pointer_or_an_array(void **state)
{
    (void)state;
    load("-O", false);
    go_to("fw.c:21");
    assert_int_equal(value_of("minus9"), 0xFFF7);
    assert_int_equal(value_of("(int)minus9"), -9);
    assert_null(crtmcu_debugger_evaluate(debugger, "minus9[0]", &error));
}

static void names_mean_what_they_did_until_a_frame_is_selected(void **state)
{
    (void)state;
    load("-O", true);
    go_to("fw.c:50");
    assert_int_equal(value_of("x"), 9);
    debug(machine);
    assert_int_equal(value_of("x"), crtmcu_get(machine, CRTMCU_X));
}

static const char *output_of(const char *commands)
{
    command_result result = run_debugger("fw.bin", commands);
    assert_string_equal(result.err, "");
    return result.out;
}

static void commands_show_the_chosen_frames_variables(void **state)
{
    (void)state;
    build("-Oir");
    const char *out = output_of("b fw.c:8\nc\nbt\nup\ninfo args\ninfo locals\n");
    assert_contains(out, "at fw.c:8 (v7=$07, v1000=$03E8)\n");
    assert_contains(out, "v3 = $03 (3)\nv500 = $01F4 (500)\nv100000 = $000186A0 (100000)\n"
                         "minus9 = -9\nv600 = $0258 (600)\nv4 = $04 (4)\nv77 = $004D (77)\n"
                         "v70000 = $00011170 (70000)\nv5 = $05 (5)\n");
    out = output_of("b middle\nc\ninfo locals\nb varying\nc\ninfo args\n");
    assert_contains(out, "minus9 = <unknown: it has no room on the stack");
    assert_contains(out, "v1 = <unknown: its place depends on the arguments after it>");
}

static void expressions_and_conditions_name_locals(void **state)
{
    (void)state;
    build("-Oir");
    output_of("b down if n == 1\nc\nassert n == 1\nup 2\nassert n == 3\nd\n"
              "b fw.c:50 if *p == 12 && list[0] < 0\nc\nassert x == 9 && $x == X\n"
              "assert list[1] == 12 && p[0] == 12 && both[2] == 3\n"
              "set list[2] = -300\nassert list[2] == -300\n"
              "until fw.c:52\nassert x == 1234\nup\nset v12 = 5\ndown\nassert *p == 5\n");
    assert_contains(run_debugger("fw.bin", "b middle if v4 == 4\n").err,
                    "the value of v4 is unknown at the breakpoint");
}

static void frames_from_before_a_snapshot_have_their_variables(void **state)
{
    (void)state;
    build("-Oir");
    output_of("until fw.c:8\nsave deep.snap\n");
    assert_contains(run_debugger("fw.bin --load deep.snap", "bt\n").out,
                    "(v3=$03, v500=$01F4, v100000=$000186A0) (guessed");
}

static void a_source_that_has_changed_is_not_believed(void **state)
{
    (void)state;
    build("-Oir");
    assert_int_equal(run_shell("echo >> '%s'", scratch_path("fw.c")).status, 0);
    const char *out = output_of("until fw.c:21\ninfo locals\n");
    assert_contains(out, "Warning: fw.c has changed since it was compiled");
    assert_contains(out, "minus9 = $FFF7 (65527 or -9)\n");
}

static void library_calls_macros_and_old_style_functions_hide_nothing(void **state)
{
    (void)state;
    static const char other[] = "#include <stdlib.h>\n"
                                "#define N 4\n"
                                "int old(a) int a; { return a; }\n"
                                "void work(int first, char last)\n"
                                "{\n"
                                "    char text[N];\n"
                                "    static char count = 6;\n"
                                "    itoa(567, text, 10);\n"
                                "    count += old(first) + last;\n"
                                "}\n"
                                "void main(void) { work(-3, 4); }\n";
    build_source(other, "-O");
    assert_contains(output_of("b fw.c:9 if first < 0\nc\ninfo args\ninfo locals\n"),
                    "first = -3\nlast = $04 (4)\ntext = {35 36 37 00}\ncount = $06 (6)\n");
}

static void the_reference_firmware_has_its_parameters(void **state)
{
    (void)state;
    command_result result =
        run_debugger("--video 640x480@60", "b board_set_pwm if channel == 1\nc\nn\ninfo args\n");
    assert_contains(result.out, "\nchannel = $01 (1)\nduty = $");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        debugger_test(no_value_is_wrong_at_any_instruction_of_any_frame),
        debugger_test(the_debug_file_alone_gives_no_wrong_value),
        debugger_test(an_untyped_variable_is_not_taken_for_a_pointer_or_an_array),
        debugger_test(names_mean_what_they_did_until_a_frame_is_selected),
        cmocka_unit_test(commands_show_the_chosen_frames_variables),
        cmocka_unit_test(expressions_and_conditions_name_locals),
        cmocka_unit_test(frames_from_before_a_snapshot_have_their_variables),
        cmocka_unit_test(a_source_that_has_changed_is_not_believed),
        cmocka_unit_test(library_calls_macros_and_old_style_functions_hide_nothing),
        cmocka_unit_test(the_reference_firmware_has_its_parameters),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
