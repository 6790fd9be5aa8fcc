/* crtmcu run: its options, its report and its exit statuses. */
#include "support/command.h"

/* At $FFF0: LDA #$55; STA $80; STA $30; JMP *; then an undefined opcode, and the vectors. */
static const uint8_t image[] = {0xA9, 0x55, 0x85, 0x80, 0x85, 0x30, 0x4C, 0xF6,
                                0xFF, 0x02, 0xF6, 0xFF, 0xF0, 0xFF, 0xF6, 0xFF};

static int write_image(void **state)
{
    (void)state;
    scratch_file("fw.bin", image, sizeof image);
    return 0;
}

static void report_has_every_member_that_scripts_rely_on(void **state)
{
    (void)state;
    command_result result = run_crtmcu("run fw.bin --chip NT68F62 --for 50ms --json");
    assert_int_equal(result.status, 0);
    const json_t *report = report_of(result);
    assert_string_equal(string_at(report, "chip"), "nt68f62");
    assert_string_equal(string_at(report, "stop"), "time");
    assert_in_range(integer_at(report, "cycles"), 200000, 200002);
    assert_int_equal(integer_at(report, "time_ns"), 250 * integer_at(report, "cycles"));
    assert_int_equal(integer_at(report, "cpu.pc"), 0xFFF6);
    assert_int_equal(integer_at(report, "cpu.a"), 0x55);
    assert_int_equal(integer_at(report, "cpu.s"), 0xFF);
    assert_int_equal(integer_at(report, "cpu.p"), 0x24);
    assert_int_equal(integer_at(report, "ram.base"), 0x80);
    assert_int_equal(strlen(string_at(report, "ram.hex")), 2 * 512);
    assert_memory_equal(string_at(report, "ram.hex"), "55", 2);
    assert_int_equal(integer_at(report, "pwm.DAC0"), 0x55);
    assert_int_equal(integer_at(report, "pwm.DAC12"), 0x80);
    static const char *const lists[] = {"resets", "transfers", "findings"};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        assert_true(json_is_array(member(report, lists[i])) &&
                    json_array_size(member(report, lists[i])) == 0);
}

static void run_lasts_a_second_and_lists_resets_and_transfers_in_order(void **state)
{
    (void)state;
    const json_t *report = report_of(
        run_crtmcu("run fw.bin --chip nt6862 --json --at 2s:ddc1=1 --at 1ms:i2c=r1@0x50 "
                   "--at 601ms:RESET=z --at 600ms:RESET=0 --at 700ms:VDD=0V --at 701ms:VDD=5V"));
    assert_near(integer_at(report, "time_ns"), 1e9, 750);
    assert_int_equal(json_array_size(member(report, "resets")), 3);
    assert_string_equal(string_at(report, "resets.0.cause"), "watchdog");
    assert_int_equal(integer_at(report, "resets.0.time_ns"), 500000000);
    assert_string_equal(string_at(report, "resets.1.cause"), "pin");
    assert_int_equal(integer_at(report, "resets.1.time_ns"), 600000000);
    assert_string_equal(string_at(report, "resets.2.cause"), "low-voltage");
    assert_string_equal(string_at(report, "transfers.0.status"), "unfinished");
    assert_string_equal(string_at(report, "transfers.1.status"), "address-nak");
    assert_true(json_is_false(member(report, "transfers.1.ok")));
}

static void until_stops_before_an_address_or_symbol(void **state)
{
    (void)state;
    static const char labels[] = "al 00FFF4 ._store\n";
    scratch_file("fw.lbl", labels, strlen(labels));
    static const char *const places[] = {"0xFFF4", "'$fff4'", "65524", "_store", "store"};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        command_result result =
            run_crtmcu("run fw.bin --chip nt68f62 --json --until %s", places[i]);
        assert_int_equal(result.status, 0);
        const json_t *report = report_of(result);
        assert_string_equal(string_at(report, "stop"), "until");
        assert_int_equal(integer_at(report, "cycles"), 8 + 2 + 3);
        assert_int_equal(integer_at(report, "pwm.DAC0"), 0x80);
    }
}

static void until_not_reached_exits_3(void **state)
{
    (void)state;
    command_result result = run_crtmcu("run fw.bin --chip nt68f62 --until 0x9000 --for 1ms --json");
    assert_int_equal(result.status, 3);
    assert_string_equal(string_at(report_of(result), "stop"), "time");
}

static void undefined_opcode_exits_1_and_says_where(void **state)
{
    (void)state;
    command_result result = run_crtmcu("run fw.bin --chip nt68f62 --start 0xFFF9 --json");
    assert_int_equal(result.status, 1);
    assert_contains(result.err, "undefined opcode $02 at $FFF9");
    assert_string_equal(string_at(report_of(result), "stop"), "undefined-opcode");
    const json_t *explained = json_object_get(report_of(result), "undefined_opcode");
    assert_string_equal(string_at(explained, "on_nmos"), "jam");
    assert_contains(result.err, string_at(explained, "message"));
    assert_contains(run_crtmcu("run fw.bin --chip nt68f62 --start 0xFFF9").out, "on a 65C02");
}

static void bus_trace_has_a_line_a_cycle_from_the_start_address(void **state)
{
    (void)state;
    run_crtmcu("run fw.bin --chip 6502 --load-at 0x400 --start 0x400 --for 5cy --bus-trace bus");
    assert_string_equal(read_whole_file(scratch_path("bus"), NULL),
                        "0 r 0400 A9\n1 r 0401 55\n2 r 0402 85\n3 r 0403 80\n4 w 0080 55\n");
}

static void vcd_names_its_wires_as_probed_and_ends_with_a_timestamp(void **state)
{
    (void)state;
    run_crtmcu("run fw.bin --chip nt68f62 --for 4us --vcd out.vcd --probe inte0,P16 "
               "--at 1us:P15=0 --at 2.5us:P15=z");
    assert_contains(read_whole_file(scratch_path("out.vcd"), NULL),
                    "$var wire 1 a inte0 $end\n$var wire 1 b P16 $end\n$upscope $end\n"
                    "$enddefinitions $end\n#0\n1a\n1b\n#1000\n0a\n#2500\n1a\n#4000\n");
}

static void raw_hex_and_s_record_images_give_the_same_run(void **state)
{
    (void)state;
    const char *expected = run_crtmcu("run fw.bin --chip nt6862-16k --for 1ms --json").out;
    assert_contains(expected, "\"DAC0\": 85");
    static const char *const formats[] = {"ihex", "srec"};
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        run_shell("objcopy -I binary -O %s --change-addresses 0xFFF0 '%s' '%s'", formats[i],
                  scratch_path("fw.bin"), scratch_path("fw.text"));
        assert_string_equal(run_crtmcu("run fw.text --chip nt6862-16k --for 1ms --json").out,
                            expected);
    }
}

static void seed_decides_ram_and_crystal_decides_time(void **state)
{
    (void)state;
    const char *first = run_crtmcu("run fw.bin --chip nt68f62 --for 1ms --json --seed 7").out;
    assert_string_equal(run_crtmcu("run fw.bin --chip nt68f62 --for 1ms --json --seed 7").out,
                        first);
    assert_string_not_equal(run_crtmcu("run fw.bin --chip nt68f62 --for 1ms --json").out, first);
    const json_t *report =
        report_of(run_crtmcu("run fw.bin --chip nt68f62 --crystal 4MHz --for 1000cy --json"));
    assert_int_equal(integer_at(report, "time_ns"), 500000);
}

static void no_shortcuts_gives_the_same_report_and_traces(void **state)
{
    (void)state;
    const char *options = "run --chip nt68f62 --json --for 130ms --video 800x600@72,composite-xor "
                          "--at 60ms:video=640x480@60 --at 70ms:ddc1=9 --at '90ms:i2c=r9@0x50' "
                          "--probe HSYNCO,VSYNCO,SDA,DAC3 --vcd";
    const char *quick = run_crtmcu("%s quick.vcd", options).out;
    assert_contains(quick, "\"ok\": true");
    assert_string_equal(run_crtmcu("%s thorough.vcd --no-shortcuts", options).out, quick);
    assert_string_equal(read_whole_file(scratch_path("quick.vcd"), NULL),
                        read_whole_file(scratch_path("thorough.vcd"), NULL));
}

static void no_native_gives_the_same_report(void **state)
{
    (void)state;
    const char *options = "run --chip nt68f62 --json --for 2s --video 800x600@72";
    const char *native = run_crtmcu("%s", options).out;
    assert_contains(native, "\"cycles\"");
    assert_string_equal(run_crtmcu("%s --no-native", options).out, native);
}

static void interrupt_ends_a_run_with_whole_files(void **state)
{
    (void)state;
    command_result result = run_shell(
        "cd '%s'; '" BUILD_DIR "/crtmcu' run --chip nt68f62 --for 1000000s --json --vcd long.vcd "
        "--probe P15 & until ls long.vcd.* >/dev/null 2>&1 || ! kill -0 $!; do sleep 0.01; done; "
        "kill $!; wait $!",
        scratch_path(""));
    assert_int_equal(result.status, 130);
    const json_t *report = report_of(result);
    assert_string_equal(string_at(report, "stop"), "interrupted");
    assert_contains(read_whole_file(scratch_path("long.vcd"), NULL),
                    format_text("#%lld\n", integer_at(report, "time_ns")));
}

static void every_listed_chip_runs(void **state)
{
    (void)state;
    char *listing = run_crtmcu("chips").out;
    assert_contains(listing, "nt6862u-24k");
    strtok(listing, "\n");
    for (const char *line; (line = strtok(NULL, "\n"));)
        assert_int_equal(
            run_crtmcu("run fw.bin --until 0xFFF6 --chip %.*s", (int)strcspn(line, " "), line)
                .status,
            0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(report_has_every_member_that_scripts_rely_on),
        cmocka_unit_test(run_lasts_a_second_and_lists_resets_and_transfers_in_order),
        cmocka_unit_test(until_stops_before_an_address_or_symbol),
        cmocka_unit_test(until_not_reached_exits_3),
        cmocka_unit_test(undefined_opcode_exits_1_and_says_where),
        cmocka_unit_test(bus_trace_has_a_line_a_cycle_from_the_start_address),
        cmocka_unit_test(vcd_names_its_wires_as_probed_and_ends_with_a_timestamp),
        cmocka_unit_test(raw_hex_and_s_record_images_give_the_same_run),
        cmocka_unit_test(seed_decides_ram_and_crystal_decides_time),
        cmocka_unit_test(no_shortcuts_gives_the_same_report_and_traces),
        cmocka_unit_test(no_native_gives_the_same_report),
        cmocka_unit_test(interrupt_ends_a_run_with_whole_files),
        cmocka_unit_test(every_listed_chip_runs),
    };
    return cmocka_run_group_tests(tests, write_image, NULL);
}
