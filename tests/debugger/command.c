/* crtmcu debug, from a pipe and from files. */
#include "support/command.h"

static const char program[] = "        .zeropage\n"
                              "count:  .res 1\n"
                              "total:  .res 2\n"
                              "        .code\n"
                              "reset:  lda #0\n" /* line 5 */
                              "        sta count\n"
                              "loop:   jsr bump\n"
                              "        jmp loop\n"
                              "bump:   inc count\n" /* line 9 */
                              "        lda count\n"
                              "        sta $30\n"
                              "        rts\n"
                              "        .segment \"VECTORS\"\n"
                              "        .addr reset, reset, reset\n";

static int build(void **state)
{
    (void)state;
    static const char script[] =
        "MEMORY { ZP: start = $80, size = $80; ROM: start = $F000, size = $1000, fill = yes; }\n"
        "SEGMENTS { ZEROPAGE: load = ZP, type = zp; CODE: load = ROM;\n"
        "           VECTORS: load = ROM, start = $FFFA; }\n";
    scratch_file("fw.s", program, strlen(program));
    scratch_file("fw.cfg", script, strlen(script));
    return run_shell("cd '%s' && ca65 -g fw.s && ld65 -C fw.cfg --dbgfile fw.dbg -o fw.bin fw.o",
                     scratch_path(""))
        .status;
}

static const char *output_of(const char *commands)
{
    command_result result = run_debugger("fw.bin", commands);
    assert_string_equal(result.err, "");
    assert_int_equal(result.status, 0);
    return result.out;
}

/* The reset takes 8 cycles of 250 ns, the start 5, a JSR 6 and a whole pass 26. */
static void a_session_reads_as_it_should(void **state)
{
    (void)state;
    assert_string_equal(output_of("break bump if count == 2\nc\nbt\nn\nwho count\nrs\nrf\n"),
                        "Breakpoint 1 at $F00A <bump> at fw.s:9 if count == 2\n"
                        "Breakpoint 1: bump\n"
                        "[17.75us] $F00A <bump> at fw.s:9\n"
                        "      9  bump:   inc count\n"
                        "#0  $F00A <bump> at fw.s:9\n"
                        "#1  $F004 <loop> at fw.s:7\n"
                        "[19us] $F00C <bump+2> at fw.s:10\n"
                        "     10          lda count\n"
                        "[17.75us] $03, by `inc count` in $F00A <bump> at fw.s:9\n"
                        "      9  bump:   inc count\n"
                        "Breakpoint 1: bump\n"
                        "[17.75us] $F00A <bump> at fw.s:9\n"
                        "      9  bump:   inc count\n"
                        "[16.25us] $F004 <loop> at fw.s:7\n"
                        "      7  loop:   jsr bump\n");
}

static void moves_take_counts_places_and_times(void **state)
{
    (void)state;
    output_of("b fw.s:12\nc 5\nassert count == 5\nrc 2\nassert count == 3\ndelete\n"
              "until 9\nassert pc == bump && count == 3\nru loop\nassert pc == loop\n"
              "goto 17.75us\nassert pc == bump && count == 2\ngoto -6cy\nassert pc == loop\n"
              "run 26cy\nassert pc == loop && count == 3\nsi 2\nrsi\nassert pc == bump\n"
              "goto start\nassert cycles == 0\ngoto end\nassert count == 5\n"
              "tbreak bump\nc\nrun 1ms\nassert cycles > 4000\n");
}

static void watch_picks_its_kind_from_what_it_is_given(void **state)
{
    (void)state;
    const char *out = output_of("watch count if value == 9\nc\nd 1\nwatch DACH0\nc\ndisable\n"
                                "watch P15\ninput +1ms:P15=0\nc\nwatch count.7\nc\ninfo b\n");
    assert_contains(out, "Breakpoint 1: $0080 <count> went from $08 to $09, written by $F00A");
    assert_contains(out, "Breakpoint 2: $0030 <DACH0> went from $08 to $09");
    assert_contains(out, "Breakpoint 3: P15 fell");
    assert_contains(out, "Breakpoint 4: count.7 went from 1 to 0");
    assert_contains(out, "Breakpoint 2 on writing DACH0 ($0030), hit 1 time, disabled");
}

static void values_and_code_are_shown_by_name(void **state)
{
    (void)state;
    const char *out = output_of("u bump\nset total = $1234\nset count = -2\np total\np/d count\n"
                                "p/t count\nx/3 count\nx/1w total\np BTCON\ni r\nlist\nx/2i pc\n"
                                "display count\nn\ninfo variables\n");
    static const char *const parts[] = {
        "total = $1234 (4660)\ncount = -2\ncount = %11111110\n$0080  FE 34 12",
        "$0081  $1234\n",
        "written $03  /BTCLK=1 /ENBT=1\n",
        "N=0 V=0 D=0 I=1 Z=1 C=0\n",
        "=>    9  bump:   inc count\n",
        "bump:\n=> $F00A  E6 80     inc count",
        "1: count = $FF (255)\n",
        "$0081  total",
    };
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        assert_contains(out, parts[i]);
}

static void a_chosen_frame_is_what_list_and_finish_mean(void **state)
{
    (void)state;
    command_result result =
        run_debugger("--until board_init", "si\nup\nlist\nup\ndown\nuntil reset_bus\n"
                                           "up\nrf\nassert *pc == $20 && word(pc + 1) == main\n");
    assert_string_equal(result.err, "");
    assert_contains(result.out, "    board_init();");
}

static void the_reference_firmware_has_sources_and_a_board(void **state)
{
    (void)state;
    command_result result =
        run_debugger("--until main --video 1024x768@85",
                     "list\nrun 1s\ninput i2c=w1@0x50 0 r2\ncatch i2c 0x50 if value&1\n"
                     "c\nrun 5ms\ninfo transfers\ninfo parts\ninfo findings\n");
    assert_int_equal(result.status, 0);
    assert_contains(result.out, "void main(void)");
    assert_contains(result.out, "I2C address 0x50, for reading");
    assert_contains(result.out, "read 00 FF\n");
    assert_contains(result.out, "There are no findings.");
}

static void the_status_tells_how_a_script_ended(void **state)
{
    (void)state;
    static const struct {
        const char *options;
        const char *commands;
        int status;
        const char *cause;
    } cases[] = {
        {"", "si\n# a comment\n\nassert pc == 0\n", 1, "stdin:4: pc == 0 does not hold"},
        {"", "set *$F000 = 2\nc\n", 1, "undefined opcode $02 at $F000"},
        {"--strict", "run 1s\n", 1, "findings"},
        {"--for 1ms", "c\n", 3, "nothing stopped it in 1ms"},
        {"", "fly\n", 2, "no command \"fly\""},
        {"", "re\n", 2, "could be reverse-step,"},
        {"", "step 0\n", 2, "not a number from 1"},
        {"", "print\n", 2, "ends where a value"},
        {"", "watch\n", 2, "watch WHAT"},
        {"", "break bump if\n", 2, "needs a condition"},
        {"", "delete 7\n", 2, "no breakpoint 7"},
        {"", "set P15 = 0\n", 2, "input P15=0"},
        {"", "run 1ms\ninput 5us:P15=0\n", 2, "has passed"},
        {"", "source input\n", 2, "nest only 8 deep"},
        {"", "save fw.bin\n", 2, "would overwrite"},
        {"--commands absent", "", 2, "cannot open absent"},
        {"--commands fw.bin", "", 2, "fw.bin:1: "},
        {"--drive x.vcd", "", 2, "does not take --drive"},
        {"--vcd no/such.vcd", "", 2, "no/such.vcd"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        command_result result =
            run_debugger(format_text("fw.bin %s", cases[i].options),
                         format_text("%s%s", cases[i].commands,
                                     strstr(cases[i].options, "strict") ? "" : "echo on\n"));
        assert_contains(result.err, cases[i].cause);
        assert_int_equal(result.status, cases[i].status);
        assert_null(strstr(result.out, "\non\n"));
    }
}

static void command_files_come_first_and_quit_ends_all(void **state)
{
    (void)state;
    scratch_file("one", "echo 1\n", 7);
    scratch_file("two", "echo 2\nquit\necho 3", 18);
    assert_string_equal(run_debugger("--commands one", "echo 4").out, "1\n4\n");
    assert_string_equal(run_debugger("--commands one --commands two", "echo 4").out, "1\n2\n");
}

static void files_show_only_the_history_that_was_kept(void **state)
{
    (void)state;
    const char *files = "--vcd %s.vcd --probe P20,SDA --bus-trace %s.bus --eeprom %s.rom --json";
    command_result plain =
        run_crtmcu("run --chip nt68f62 --for 30ms --at '10ms:i2c=r2@0x50' --save run.snap %s",
                   format_text(files, "run", "run", "run"));
    command_result debugged = run_debugger(
        format_text("--save debug.snap %s", format_text(files, "debug", "debug", "debug")),
        "run 7ms\ninput P20=0\nrun 50ms\ngoto 5ms\ninput 10ms:i2c=r2@0x50\ngoto 40ms\n"
        "bt\ngoto 30ms\n");
    assert_int_equal(debugged.status, 0);
    assert_contains(debugged.out, "The future, up to 57");
    assert_contains(debugged.out, plain.out);
    assert_int_equal(
        run_shell("cd '%s' && for x in vcd bus rom; do cmp run.$x debug.$x || exit 1; done",
                  scratch_path(""))
            .status,
        0);
    command_result loaded = run_debugger("--load debug.snap", "info transfers\nbt\nrun 1ms\nrc\n");
    assert_contains(loaded.out, "i2c ok");
    assert_contains(loaded.out, "(guessed from the stack)");
    assert_contains(loaded.out, "history begins here\n[30");
}

static void help_explains_each_command_that_it_lists(void **state)
{
    (void)state;
    int count = 0;
    for (const char *at = output_of("help\n"); (at = strstr(at, "\n  ")); count++) {
        at += 3;
        const char *name = format_text("%.*s", (int)strcspn(at, ", "), at);
        assert_contains(output_of(format_text("help %s\n", name)), name);
    }
    assert_true(count >= 30);
    assert_contains(output_of("help expressions\n"), "word(");
    assert_contains(run_crtmcu("debug --help").out, "--commands FILE");
}

static void run_python(const char *script)
{
    command_result result = run_shell("cd '%s' && timeout 300 /usr/bin/python3 -B '" SOURCE_DIR
                                      "/tests/debugger/%s' '" BUILD_DIR "/crtmcu'",
                                      scratch_path(""), script);
    if (result.status != 0)
        fail_msg("%s", result.err);
}

static void a_terminal_has_completion_history_and_ctrl_c(void **state)
{
    (void)state;
    run_python("terminal.py");
}

static void a_dap_client_library_can_do_it_all(void **state)
{
    (void)state;
    run_python("dap.py");
}

static void at_the_start_listings_show_the_reset_handler(void **state)
{
    (void)state;
    const char *out = output_of("list\ndisassemble\n");
    assert_contains(out, "5  reset:  lda #0\n");
    assert_contains(out, "reset:\n   $F000  A9 00");
}

static void what_is_printed_can_be_typed_back(void **state)
{
    (void)state;
    const char *out = output_of("break $F00C <bump+2> at fw.s:10\nc\nassert pc == $F00C (61452)\n"
                                "x/1 <total+1>\nx/1 $0082 <total+1>\nx/1w $FFFC\nframe\n");
    assert_contains(out, "\n$0082  ");
    assert_contains(out, "\n$FFFC  $F000\n");
    assert_contains(out, " A=$00 X=$");
    assert_null(strstr(out, "Warning"));
    assert_contains(output_of("x/1 total+1\n"), "for its second byte, write $0082.");
    assert_string_equal(format_text("%s", run_debugger("", "x/1 mode_sync+3\n").out),
                        run_debugger("", "x/1 &mode_sync+3\n").out);
    assert_contains(run_debugger("fw.bin", "break F00A\n").err, "(in hex, write $F00A)");
    assert_contains(run_debugger("fw.bin", "x 80A0\n").err, "(in hex, write $80A0)");
}

static void a_decimal_address_outside_memory_gets_its_hex_spelling(void **state)
{
    (void)state;
    static const char *const commands[] = {
        "break 8152",          "tbreak *8152",  "until 8152",    "list 8152",
        "disassemble 8152, 2", "x/2 8152",      "who 8152",      "watch 8152@2",
        "rwatch 8152",         "patch 8152 EA", "print *8152",   "p/a 8152",
        "p word(8152)",        "set pc = 8152", "set *8152 = 1", "asm $F000 jmp 8152",
        "b bump if pc == 8152"};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        assert_contains(run_debugger("fw.bin --for 1ms", format_text("%s\n", commands[i])).out,
                        "write $8152.");
        assert_contains(
            run_debugger("fw.bin --for 1ms", format_text("si 2\n%s\n", commands[i])).out,
            "write $8152.");
    }
    assert_contains(run_debugger("fw.bin --until 8152 --for 1ms", "").err, "write $8152");
    assert_contains(output_of("x 0200\n"), "0200 is decimal for $00C8; in hex, write $0200.");
    assert_null(strstr(output_of("si 2\nb 10\nb 61450\nx 128\np 8152\np 2 * 8152\n"), "Warning"));
}

static void each_mask_of_the_kit_has_its_headers_value(void **state)
{
    (void)state;
    static const char *const families[] = {"nt6862", "nt68p61a", "wt6016"};
    for (size_t i = 0; i < COUNT_OF(families); i++) {
        command_result result = run_shell(
            "awk '$1 == \"#define\" && $3 ~ /^0x/ { print \"assert\", $2, \"==\", $3; n++ } "
            "END { print \"assert\", n, \"> 200\" }' '" BUILD_DIR "/firmware/%s.h' | '" BUILD_DIR
            "/crtmcu' debug --chip %s",
            families[i], i ? families[i] : "nt68f62");
        assert_string_equal(result.err, "");
    }
    static const char labels[] = "al 000080 .PT2_P27\n";
    scratch_file("masks.lbl", labels, strlen(labels));
    assert_string_equal(run_debugger("fw.bin --symbols masks.lbl", "p PT2_P27\n").out,
                        "PT2_P27 = $80 (128)\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_session_reads_as_it_should),
        cmocka_unit_test(moves_take_counts_places_and_times),
        cmocka_unit_test(watch_picks_its_kind_from_what_it_is_given),
        cmocka_unit_test(values_and_code_are_shown_by_name),
        cmocka_unit_test(a_chosen_frame_is_what_list_and_finish_mean),
        cmocka_unit_test(the_reference_firmware_has_sources_and_a_board),
        cmocka_unit_test(the_status_tells_how_a_script_ended),
        cmocka_unit_test(command_files_come_first_and_quit_ends_all),
        cmocka_unit_test(files_show_only_the_history_that_was_kept),
        cmocka_unit_test(help_explains_each_command_that_it_lists),
        cmocka_unit_test(a_terminal_has_completion_history_and_ctrl_c),
        cmocka_unit_test(a_dap_client_library_can_do_it_all),
        cmocka_unit_test(at_the_start_listings_show_the_reset_handler),
        cmocka_unit_test(each_mask_of_the_kit_has_its_headers_value),
        cmocka_unit_test(what_is_printed_can_be_typed_back),
        cmocka_unit_test(a_decimal_address_outside_memory_gets_its_hex_spelling),
    };
    return cmocka_run_group_tests(tests, build, NULL);
}
