/* Bad input exits 2 with its cause, and harms no file. */
#include "support/command.h"

static int write_files(void **state)
{
    (void)state;
    static uint8_t image[32768];
    static const char damaged[] = ":02FFFC00008084\n:00000001FF\n";
    image[0] = image[0x7FFD] = 0x80;
    scratch_file("32k.bin", image, sizeof image);
    scratch_file("empty.bin", image, 0);
    scratch_file("damaged.hex", damaged, strlen(damaged));
    return 0;
}

static void bad_usage_names_its_cause(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"", "Usage: crtmcu COMMAND"},
        {"walk", "no command \"walk\""},
        {"chips all", "takes no arguments"},
        {"run", "--chip is required"},
        {"run 32k.bin", "`crtmcu disasm IMAGE --guess`"},
        {"run --chip", "--chip needs a value"},
        {"run --chip z80", "no chip \"z80\""},
        {"run --chip 6502", "no reference firmware"},
        {"run --chi nt68f62", "no option --chi "},
        {"run -chip nt68f62", "two dashes"},
        {"run -x", "no option -x"},
        {"run 32k.bin --chip nt6862-16k",
         "32768 bytes; the NT6862-16K holds 16384 (try --chip nt6862)"},
        {"run 32k.bin --chip 6502 --video 640x480@60", "no sync or DDC pins"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_refused(run_crtmcu("%s", cases[i][0]), cases[i][1]);
}

static void bad_option_or_file_names_its_cause(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"missing.bin", "cannot open missing.bin: No such file"},
        {".", "cannot read .: Is a directory"},
        {"/dev/zero", "larger than the limit"},
        {"empty.bin", "empty"},
        {"damaged.hex", "damaged.hex:1: checksum is 84, expected 83"},
        {"32k.bin empty.bin", "cannot both be the image"},
        {"32k.bin --load-at 0x10000", "not an address"},
        {"32k.bin --load-at 0x9000", "32k.bin"},
        {"32k.bin --edid 32k.bin", "--edid is for the reference firmware"},
        {"32k.bin --until main", "no 32k.lbl"},
        {"--load-at 0x8000", "needs an image"},
        {"--edid 32k.bin", "32k.bin"},
        {"--quirk slow,shy", "no quirk \"shy\"; there are null-unsupported"},
        {"32k.bin --quirk slow", "--quirk is for the reference firmware"},
        {"--chip nt6861-8k --quirk slow", "needs 12K of ROM; the NT6861-8K has 8K"},
        {"--until nowhere", "nowhere"},
        {"--frobnicate", "no option --frobnicate"},
        {"--json=yes", "takes no value"},
        {"--board deluxe", "--board deluxe"},
        {"--for 10", "\"10\" is not a time"},
        {"--for -1s", "\"-1s\" is not a time"},
        {"--for 99999999999999999999s", "too long"},
        {"--for 99999999999999999cy", "too long"},
        {"--seed -1", "not a whole number"},
        {"--crystal 0", "not a frequency"},
        {"--crystal 8", "from 1kHz to 24MHz"},
        {"--i2c-rate 1MHz", "to 400kHz"},
        {"--video big", "--video big"},
        {"--at P15=0", "TIME:WHAT=VALUE"},
        {"--at 1ms:P15", "not WHAT=VALUE"},
        {"--at 1ms:P17=0", "no pin \"P17\"; its pins are P00"},
        {"--at 1ms:P40=0", "only the 42-pin package"},
        {"32k.bin --at 1ms:keys=up", "the board has no ladder named \"keys\""},
        {"--at 1ms:P15=2", "not 0, 1, z or a voltage"},
        {"--at 1ms:ADC0=99V", "from 0V to 15V"},
        {"--at 1ms:ddc1=0", "number of bytes"},
        {"--at 1ms:i2c=r1@0xA0", "seven bits"},
        {"--wire P15", "two pins"},
        {"--wire P15=Q", "no pin \"Q\""},
        {"--probe P15", "needs --vcd"},
        {"--vcd nowhere/out.vcd", "cannot write nowhere/out.vcd: No such file"},
        {"--bus-trace /dev/full", "cannot write /dev/full: No space"},
        {"--vcd both --bus-trace both", "would overwrite"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_refused(run_crtmcu("run --chip nt68f62 %s", cases[i][0]), cases[i][1]);
}

static void assert_only_file_is_unharmed(void)
{
    assert_string_equal(run_shell("cd '%s' && cat old.vcd*", scratch_path("")).out, "precious");
}

static void refused_or_failed_run_leaves_the_old_file(void **state)
{
    (void)state;
    scratch_file("old.vcd", "precious", 8);
    assert_refused(run_crtmcu("run --chip nt68f62 --vcd old.vcd --probe SCL,Q"), "no pin \"Q\"");
    assert_only_file_is_unharmed();
    assert_refused(run_crtmcu("run old.vcd --load-at 0x8000 --chip nt68f62 --vcd ./old.vcd"),
                   "would overwrite");
    assert_only_file_is_unharmed();
    assert_refused(run_shell("cd '%s'; trap '' XFSZ; ulimit -f 8; '" BUILD_DIR
                             "/crtmcu' run --chip nt68f62 --vcd old.vcd",
                             scratch_path("")),
                   "cannot write old.vcd: File too large");
    assert_only_file_is_unharmed();
}

static void output_through_a_link_replaces_its_target(void **state)
{
    (void)state;
    run_shell("cd '%s' && echo old >target && ln -s target link", scratch_path(""));
    assert_int_equal(run_crtmcu("run --chip nt68f62 --for 1us --vcd link").status, 0);
    assert_contains(read_whole_file(scratch_path("target"), NULL), "$enddefinitions");
    remove(scratch_path("target"));
    assert_int_equal(run_crtmcu("run --chip nt68f62 --for 1us --vcd link").status, 0);
    assert_contains(read_whole_file(scratch_path("target"), NULL), "$enddefinitions");
}

static void faulty_edid_is_served_with_a_warning(void **state)
{
    (void)state;
    /* The header adds up to FA, so the checksum should be 06. */
    uint8_t edid[128] = {0x00, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x00, [127] = 0x07};
    const char *command = "run --chip nt68f62 --edid edid --json --at '0.1s:i2c=w1@0x50 127 r1'";
    scratch_file("edid", edid, sizeof edid);
    command_result result = run_crtmcu("%s", command);
    assert_contains(result.err, "warning: edid: the checksum of block 0 is 07, expected 06");
    assert_string_equal(string_at(report_of(result), "transfers.0.read"), "07");
    assert_int_equal(result.status, 0);
    edid[127] = 0x06;
    scratch_file("edid", edid, sizeof edid);
    assert_string_equal(run_crtmcu("%s", command).err, "");
}

static void help_takes_a_command(void **state)
{
    (void)state;
    assert_contains(run_crtmcu("help debug").out, "Usage: crtmcu debug");
    assert_refused(run_crtmcu("help walk"), "no command \"walk\"");
}

static void image_for_another_family_is_named_as_such(void **state)
{
    (void)state;
    const char *run = "run '" BUILD_DIR "/firmware/nt6862.bin' --for 50ms --chip";
    assert_contains(run_crtmcu("%s wt6016", run).err, "for the nt6862 family, not the WT6016");
    assert_contains(run_crtmcu("%s nt68p61a", run).err, "(try --chip nt6862-16k)");
    assert_string_equal(run_crtmcu("%s nt68f62", run).err, "");
}

static void input_after_the_end_gets_a_warning(void **state)
{
    (void)state;
    const char *run = "run --chip nt68f62 --for 1ms --at 2ms:keys=up";
    command_result result = run_crtmcu("%s", run);
    assert_contains(result.err, "warning: --at 2ms:keys=up comes after the run's end");
    assert_int_equal(result.status, 0);
    assert_string_equal(run_crtmcu("%s --save later.snap", run).err, "");
}

static void snapshot_is_not_taken_for_an_image(void **state)
{
    (void)state;
    assert_int_equal(run_crtmcu("run --chip wt6016 --for 1ms --save warm").status, 0);
    assert_refused(run_crtmcu("run warm --chip nt68f62"), "warm is a snapshot, for --load");
}

static void scenario_that_needs_the_chip_asks_for_it(void **state)
{
    (void)state;
    static const char scenario[] = "local family = chip.family\n";
    scratch_file("s.lua", scenario, strlen(scenario));
    assert_contains(run_crtmcu("test s.lua").err, "give --chip");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(faulty_edid_is_served_with_a_warning),
        cmocka_unit_test(bad_usage_names_its_cause),
        cmocka_unit_test(bad_option_or_file_names_its_cause),
        cmocka_unit_test(refused_or_failed_run_leaves_the_old_file),
        cmocka_unit_test(output_through_a_link_replaces_its_target),
        cmocka_unit_test(help_takes_a_command),
        cmocka_unit_test(image_for_another_family_is_named_as_such),
        cmocka_unit_test(input_after_the_end_gets_a_warning),
        cmocka_unit_test(snapshot_is_not_taken_for_an_image),
        cmocka_unit_test(scenario_that_needs_the_chip_asks_for_it),
    };
    return cmocka_run_group_tests(tests, write_files, NULL);
}
