/* --coverage and --profile, and where the command finds symbols. Cycles are counted by hand. */
#include "support/command.h"

static const char program[] = /*  1 */ "reset: ldx #3\n"
                                       /*  2 */ "loop:  jsr work\n"
                                       /*  3 */ "       dex\n"
                                       /*  4 */ "       bne loop\n"
                                       /*  5 */ "       beq halt\n"
                                       /*  6 */ "       jsr never\n"
                                       /*  7 */ "halt:  jmp halt\n"
                                       /*  8 */ "work:  rts\n"
                                       /*  9 */ "never: bcc never\n"
                                       /* 10 */ "       .byte 1, 2\n"
                                       /* 11 */ "       .res $FFFC - $F000 - (* - reset)\n"
                                       /* 12 */ "       .addr reset, 0\n";

static void shell(const char *command)
{
    command_result result = run_shell("cd '%s' && %s", scratch_path("."), command);
    if (result.status != 0)
        fail_msg("%s", result.err);
}

static int build(void **state)
{
    (void)state;
    scratch_file("fw.s", program, strlen(program));
    shell("mkdir -p sub && mv fw.s sub && cd sub && ca65 -g fw.s && echo 'MEMORY { M: start = "
          "$F000, size = $1000; } SEGMENTS { CODE: load = M; }' >fw.cfg && "
          "ld65 -C fw.cfg -Ln fw.lbl --dbgfile fw.dbg -o fw.bin fw.o && cp fw.bin ../dump.bin");
    return 0;
}

static const char *output_of(command_result result)
{
    if (result.status != 0)
        fail_msg("%s%s", result.out, result.err);
    return result.out;
}

static void the_tracefile_has_functions_branches_and_lines_but_no_data(void **state)
{
    (void)state;
    output_of(run_crtmcu("run sub/fw.bin --chip 6502 --until fw.s:7 --coverage c.info"));
    assert_contains(read_whole_file(scratch_path("c.info"), NULL),
                    "/sub/fw.s\n"
                    "FN:9,never\nFNDA:0,never\nFN:1,reset\nFNDA:1,reset\nFN:8,work\nFNDA:3,work\n"
                    "FNF:3\nFNH:2\n"
                    "BRDA:4,0,0,2\nBRDA:4,0,1,1\nBRDA:5,0,0,1\nBRDA:5,0,1,0\n"
                    "BRDA:9,0,0,-\nBRDA:9,0,1,-\nBRF:6\nBRH:3\n"
                    "DA:1,1\nDA:2,3\nDA:3,3\nDA:4,3\nDA:5,1\nDA:6,0\nDA:7,0\nDA:8,3\nDA:9,0\n"
                    "LF:9\nLH:6\nend_of_record\n");
    const char *summary = output_of(
        run_shell("cd '%s' && genhtml --branch-coverage -o html c.info 2>&1", scratch_path(".")));
    assert_contains(summary, "(6 of 9 lines)");
    assert_contains(summary, "(2 of 3 functions)");
    assert_contains(summary, "(3 of 6 branches)");
}

/* Reset 8, LDX 2, three of JSR 6 and DEX 2, BNE 3 + 3 + 2, BEQ 3: 45. Three RTS: 18. */
static void the_profile_names_functions_or_for_a_dump_their_addresses(void **state)
{
    (void)state;
    assert_contains(output_of(run_crtmcu("run sub/fw.bin --chip 6502 --until halt --profile -")),
                    "Cycles             63\n"
                    "Worst IRQ latency  none\n"
                    "Worst NMI latency  none\n"
                    "Deepest stack      2 bytes, at 0.000003 s, $F002 loop (fw.s:2)\n\n"
                    "        self      %    inclusive      %      calls  function\n"
                    "          45   71.4           63  100.0          1  reset (fw.s:1)\n"
                    "          18   28.6           18   28.6          3  work (fw.s:8)\n");
    assert_contains(output_of(run_crtmcu("run dump.bin --chip 6502 --until 0xF00D --profile -")),
                    "          18   28.6           18   28.6          3  $F010\n");
}

static void a_test_run_sums_all_of_its_machines(void **state)
{
    (void)state;
    const char scenario[] = "test('one', function() machine():run_to('fw.s:7', '1ms') end)\n"
                            "test('two', function()\n"
                            "  local m = machine() m:run_to('halt', '1ms') m:close()\n"
                            "  machine():run_to('work', '1ms')\n"
                            "end)\n";
    scratch_file("sub/s.lua", scenario, strlen(scenario));
    const char *out = output_of(
        run_crtmcu("test sub/s.lua --chip 6502 --image sub/fw.bin --coverage t.info --profile -"));
    assert_contains(out, format_text("Cycles             %d\n", 63 + 63 + 16));
    assert_contains(out, "loop (fw.s:2), in \"one\"\n");
    assert_contains(read_whole_file(scratch_path("t.info"), NULL), "DA:1,3\nDA:2,7\nDA:3,6\n");
}

static void the_reference_firmware_has_lines_with_paths_from_the_repository(void **state)
{
    (void)state;
    const char *out = output_of(run_crtmcu("run --chip wt6016 --for 50ms --coverage -"));
    assert_contains(out, "SF:firmware/monitor/full/main.c\n");
    assert_contains(out, "FNDA:1,main\n");
    assert_null(strstr(out, "SF:/"));
    assert_null(strstr(out, "SF:build"));
    assert_int_equal(run_shell("cd '" BUILD_DIR "/firmware' && grep -l '=\"/' wt6016.dbg").status,
                     1);
}

static void a_snapshot_of_the_reference_firmware_finds_the_lines_of_its_build(void **state)
{
    (void)state;
    output_of(run_crtmcu("run --chip nt68f62 --quirk slow --for 5ms --save q.snap"));
    assert_contains(output_of(run_crtmcu("run --load q.snap --for 1ms --coverage -")),
                    "SF:firmware/monitor/extended/quirks.c\n");
    output_of(run_crtmcu("run dump.bin --chip nt68f62 --for 1ms --save d.snap"));
    assert_contains(output_of(run_crtmcu("run --load d.snap --coverage -")), "SF:image\n");
}

static void outputs_that_cannot_be_written_are_refused(void **state)
{
    (void)state;
    assert_refused(run_crtmcu("run dump.bin --chip 6502 --profile dump.bin"), "would overwrite");
    assert_refused(run_crtmcu("run dump.bin --chip 6502 --profile - --json"), "standard output");
    assert_refused(run_crtmcu("run dump.bin --chip 6502 --for 1ms --profile /dev/full"),
                   "cannot write /dev/full");
}

static void a_bad_file_beside_the_image_only_warns_unless_it_is_named(void **state)
{
    (void)state;
    shell("cp dump.bin stray.bin && echo junk >stray.dbg && mkfifo stray.lbl");
    command_result result = run_crtmcu("run stray.bin --chip 6502 --for 1ms --profile -");
    assert_contains(output_of(result), "$F010\n");
    assert_contains(result.err, "warning: stray.dbg:1: ");
    assert_contains(result.err, "warning: stray.lbl is not a readable file");
    assert_refused(run_crtmcu("run stray.bin --chip 6502 --symbols stray.dbg"), "stray.dbg:1: ");
}

static void sources_are_found_beside_a_named_debug_file(void **state)
{
    (void)state;
    const char *names[] = {"sub/fw.dbg", "sub/fw.lbl"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        assert_contains(output_of(run_crtmcu("run dump.bin --chip 6502 --symbols %s --until "
                                             "fw.s:7 --coverage -",
                                             names[i])),
                        "/sub/fw.s\n");
}

static void data_without_a_type_is_no_code_even_from_a_macro(void **state)
{
    (void)state;
    static const char source[] =
        ".macro entry name, value\n .asciiz name\n .lobytes value\n.endmacro\n"
        ".macro gap\n .res 2\n.endmacro\n"
        ".macro twice\n inx\n inx\n.endmacro\n"
        /* 12 */ "reset: jmp reset\n"
        /* 13 */ " entry \"H\", $EA\n"
        /* 14 */ " gap\n"
        /* 15 */ " .res 1\n"
        /* 16 */ " twice\n"
        /* 17 */ " rts\n"
        " .res $FFFC - $F000 - (* - reset)\n .addr reset, 0\n";
    scratch_file("m.s", source, strlen(source));
    shell("ca65 -g m.s && ld65 -C sub/fw.cfg --dbgfile m.dbg -o m.bin m.o");
    output_of(run_crtmcu("run m.bin --chip 6502 --for 1ms --coverage m.info"));
    assert_contains(read_whole_file(scratch_path("m.info"), NULL), "\nDA:16,0\nDA:17,0\nLF:3\n");
}

static void a_newline_in_a_path_does_not_split_the_record(void **state)
{
    (void)state;
    shell("cp -r sub 'two\nlines'");
    output_of(run_crtmcu("run 'two\nlines/fw.bin' --chip 6502 --for 1ms --coverage c.info"));
    assert_contains(read_whole_file(scratch_path("c.info"), NULL), "/two?lines/fw.s\nFN:");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_tracefile_has_functions_branches_and_lines_but_no_data),
        cmocka_unit_test(the_profile_names_functions_or_for_a_dump_their_addresses),
        cmocka_unit_test(data_without_a_type_is_no_code_even_from_a_macro),
        cmocka_unit_test(a_newline_in_a_path_does_not_split_the_record),
        cmocka_unit_test(a_test_run_sums_all_of_its_machines),
        cmocka_unit_test(the_reference_firmware_has_lines_with_paths_from_the_repository),
        cmocka_unit_test(a_snapshot_of_the_reference_firmware_finds_the_lines_of_its_build),
        cmocka_unit_test(outputs_that_cannot_be_written_are_refused),
        cmocka_unit_test(a_bad_file_beside_the_image_only_warns_unless_it_is_named),
        cmocka_unit_test(sources_are_found_beside_a_named_debug_file),
    };
    return cmocka_run_group_tests(tests, build, NULL);
}
