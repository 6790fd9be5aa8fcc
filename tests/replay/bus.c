/* crtmcu replay: what it plays and what it compares. */
#include "made_up.h"

static command_result replay(const char *script, const char *options)
{
    make_capture(&sigrok, script);
    return run_crtmcu("replay c.vcd %s", options);
}

static void changed_byte_is_shown_with_its_place_and_both_values(void **state)
{
    (void)state;
    assert_outcome(replay(ROUND_TRIP, "--device 24c02"), 0, ROUND_TRIP_MATCHES);
    /* The START is at 4 us, and the second byte read begins with the 19th clock of 8 us. */
    assert_outcome(replay("S A1 0 FF 0 FE 1 P", "--device 24c02"), 1,
                   "0.156000 ms: transfer 1, message 1 (read from 0x50), byte 2: captured FE, "
                   "simulated FF\n1 difference in");
    const json_t *report = report_of(run_crtmcu("replay c.vcd --device 24c02 --json --boot 1ms"));
    assert_true(json_is_false(member(report, "match")));
    assert_int_equal(integer_at(report, "differences.0.time_ns"), 156000);
    assert_int_equal(integer_at(report, "differences.0.machine_time_ns"), 1156000);
    assert_string_equal(string_at(report, "differences.0.captured"), "FE");
}

static void captured_acknowledge_is_not_played(void **state)
{
    (void)state;
    assert_outcome(replay("S A2 0 P", "--device 24c02"), 1,
                   "(write to 0x51), address: captured ACK, simulated NAK");
    assert_outcome(replay("S A0 1 P", "--device 24c02"), 1, "captured NAK, simulated ACK");
    assert_outcome(replay("S A2 1 P", "--device 24c02"), 0, "0 differences");
}

static void listing_is_capped_and_the_rest_is_counted(void **state)
{
    (void)state;
    const char *script = "S A1 0";
    for (int i = 0; i < 60; i++)
        script = format_text("%s 00 0", script);
    assert_outcome(replay(script, "--device 24c02"), 1,
                   "byte 50: captured 00, simulated FF\n... and 10 more\n60 differences");
}

static void capture_without_an_answer_never_passes(void **state)
{
    (void)state;
    assert_outcome(replay("", ""), 1, "nothing was compared");
    assert_outcome(replay("S A0", ""), 1, "nothing was compared");
    assert_outcome(replay("A0 0 00 0 P", ""), 1, "nothing was compared");
}

static void data_may_change_in_the_same_sample_as_either_edge_of_the_clock(void **state)
{
    (void)state;
    for (int delay = 0; delay <= 2; delay += 2) {
        style coarse = sigrok;
        coarse.sda_delay = delay;
        make_capture(&coarse, ROUND_TRIP);
        assert_outcome(run_crtmcu("replay c.vcd --device 24c02"), 0, ROUND_TRIP_MATCHES);
    }
}

static void capture_may_begin_end_and_break_off_in_mid_transfer(void **state)
{
    (void)state;
    assert_outcome(replay("0 1 0 33 0 P S A1 0 FF 0 1 1 1", "--device 24c02"), 0,
                   "Not compared: 12 clocks");
    assert_outcome(replay("S A1 0 FF 0 1 0 1", "--device 24c02"), 1,
                   "captured 101....., simulated 111.....");
    assert_outcome(replay("S A0 0 1 x 33 1 P " ROUND_TRIP, "--device 24c02"), 0,
                   "0 differences in 3 transfers");
}

/* Were the clock before that STOP taken for the slave's, it would differ and no STOP be sent. */
static void master_may_stop_in_the_slaves_turn(void **state)
{
    (void)state;
    assert_outcome(replay("S A1 0 P " ROUND_TRIP, "--device 24c02"), 0,
                   "0 differences in 3 transfers");
}

static void long_activity_without_a_clock_loses_nothing(void **state)
{
    (void)state;
    FILE *file = fopen(scratch_path("c.vcd"), "w");
    assert_non_null(file);
    fputs(SIGROK_HEADER "#0 1! 1\"\n", file);
    pen p = {&sigrok, file, 0};
    for (int i = 0; i <= 2000; i++)
        put(&p, 1, sigrok.sda[i % 2]);
    for (int bit = 8; bit >= 0; bit--)
        put_clock(&p, 0xA0 << 1 >> bit & 1, 0);
    assert_int_equal(fclose(file), 0);
    assert_outcome(run_crtmcu("replay c.vcd --device 24c02"), 0, "in 1 transfer, with 1 ack");
}

static void stretching_is_honoured_in_the_simulation_and_kept_from_the_capture(void **state)
{
    (void)state;
    const char *edid = "S A0 ~ 00 ~ R A1 ~ 00 0 FF 0 FF 0 FF 0 FF 0 FF 0 FF 0 00 1 P";
    command_result fast = replay(edid, "--chip wt6016 --json");
    assert_outcome(fast, 0, "\"bytes_read\": 8");
    assert_true(integer_at(report_of(fast), "stretched_ns") > 0);
    assert_string_equal(replay(edid, "--chip wt6016 --json --no-shortcuts").out, fast.out);
}

static void clock_that_stays_low_ends_the_replay(void **state)
{
    (void)state;
    command_result result =
        replay("S A0 0 P . S A0 0 P", "--device 24c02 --wire SCL=P14 --at 105ms:P14=0 --json");
    assert_outcome(result, 1, "stays low");
    assert_string_equal(string_at(report_of(result), "stop"), "scl-stuck");
}

static void recorded_run_replays_on_another_chip(void **state)
{
    (void)state;
    assert_int_equal(run_crtmcu("run --chip nt68p61a --for 250ms --vcd r.vcd --probe SCL,SDA "
                                "--at '100ms:i2c=w1@0x50 0 r128' "
                                "--at '150ms:i2c=w5@0x37 0x51 0x82 1 0x10 0xAC' "
                                "--at '200ms:i2c=r11@0x37'")
                         .status,
                     0);
    assert_outcome(run_crtmcu("replay - --chip wt6016 <r.vcd"), 0,
                   "0 differences in 3 transfers, with 10 acknowledges and 139 bytes read");
    assert_outcome(run_crtmcu("replay r.vcd --device 24c02"), 1,
                   "byte 1: captured 00, simulated FF");
}

static void options_are_checked(void **state)
{
    (void)state;
    assert_refused(replay(ROUND_TRIP, "--device 24c02 --ddc-channel 1"), "is for the monitor");
    assert_refused(run_crtmcu("replay"), "a capture is required");
    assert_refused(run_crtmcu("replay c.vcd fw.bin"), "--image");
    assert_refused(run_crtmcu("replay c.vcd --device 24c99"), "--device 24c99");
    assert_refused(run_crtmcu("replay c.vcd --device 24c02 --edid e.bin"), "--edid is for");
    assert_refused(run_crtmcu("replay c.vcd --vcd ./c.vcd"), "would overwrite");
    assert_refused(run_crtmcu("replay c.vcd --boot soon"), "--boot soon");
    /* $02 is no opcode, and the reset vector leads to it. */
    scratch_file("bad.bin", "\x02\x02\xFA\xFF\x02\x02", 6);
    assert_outcome(run_crtmcu("replay c.vcd --image bad.bin"), 1, "undefined opcode $02");
}

static void real_computers_read_the_same_edid_from_every_chip(void **state)
{
    (void)state;
    static const char *const chips[] = {"nt68f62", "nt6862", "nt68p61a", "wt6016"};
    const char *tv = format_text("%s/edid-samsung_le46b620r3p", test_data_path("captures"));
    const char *monitor = format_text("%s/edid-samsung_syncmaster203b", test_data_path("captures"));
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        assert_outcome(run_crtmcu("replay '%s.vcd' --edid '%s.bin' --chip %s", tv, tv, chips[i]), 0,
                       "4 acknowledges and 129 bytes read");
        assert_outcome(
            run_crtmcu("replay '%s.vcd' --edid '%s.bin' --chip %s", monitor, monitor, chips[i]), 0,
            "6 acknowledges and 128 bytes read");
    }
    /* Two bytes, so that the checksum holds. */
    char *edid = read_whole_file(format_text("%s.bin", monitor), NULL);
    edid[12]++;
    edid[13]--;
    scratch_file("changed.bin", edid, 128);
    command_result result = run_crtmcu("replay '%s.vcd' --edid changed.bin", monitor);
    assert_outcome(result, 1, "transfer 3, message 2 (read from 0x50), byte 13: captured");
    assert_outcome(result, 1, "\n2 differences");
}

/* The counts are those of sigrok's I2C decoder. */
static void real_eeprom_answers_as_the_part_does(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {"page-wrap", "24 acknowledges and 64 bytes", "page=8,write=3.5ms"},
        {"busy-1ms", "198 acknowledges and 256 bytes", "page=16,write=1ms"},
        {"ready-4ms", "390 acknowledges and 256 bytes", "page=16,write=5ms"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *path = test_data_path(format_text("captures/eeprom-%s.vcd", cases[i][0]));
        assert_outcome(run_crtmcu("replay '%s' --device 24c02,page=16,write=3.5ms", path), 0,
                       cases[i][1]);
        assert_outcome(run_crtmcu("replay '%s' --device 24c02,%s", path, cases[i][2]), 1,
                       "simulated");
    }
}

static void a_real_24lc64_matches_the_24c64(void **state)
{
    (void)state;
    const char *path = test_data_path("inputs/24lc64.vcd");
    assert_outcome(run_crtmcu("replay '%s' --device 24c64,address=0x51", path), 0,
                   "6 acknowledges and 2 bytes read");
    assert_outcome(run_crtmcu("replay '%s' --device 24c64", path), 1, "simulated");
}

/* The capture's first read sets no offset, and gets the EDID's first byte. */
static void an_eeproms_counter_begins_at_0_unless_a_seed_is_given(void **state)
{
    (void)state;
    const char *tv = format_text("%s/edid-samsung_le46b620r3p", test_data_path("captures"));
    scratch_file("tv.bin", read_whole_file(format_text("%s.bin", tv), NULL), 128);
    const char *command = format_text("replay '%s.vcd' --device 24c01 --eeprom tv.bin", tv);
    assert_outcome(run_crtmcu("%s", command), 0, "129 bytes read");
    assert_outcome(run_crtmcu("%s --seed 0", command), 1, "byte 1: captured 00");
}

#define TWO_SLAVES "S A1 0 FF 1 P S A9 0 FF 1 P"

static void every_device_is_fitted(void **state)
{
    (void)state;
    assert_outcome(replay(TWO_SLAVES, "--device 24c02 --device 24c02,address=0x54"), 0,
                   "0 differences in 2 transfers, with 2 acknowledges");
}

static void ignored_slaves_are_not_compared(void **state)
{
    (void)state;
    assert_outcome(replay(TWO_SLAVES, "--device 24c02"), 1, "--ignore 0x54 leaves it out");
    assert_outcome(replay(TWO_SLAVES, "--device 24c02 --ignore 0x10,0x51-0x57"), 0,
                   "1 message to ignored addresses.\n0 differences in 2 transfers, with 1 ack");
    assert_outcome(replay(TWO_SLAVES, "--device 24c02 --ignore 0x50"), 1, "read from 0x54");
    assert_outcome(replay(TWO_SLAVES, "--ignore 0x50 --ignore 0x54"), 1, "nothing was compared");
    assert_refused(replay(TWO_SLAVES, "--ignore 0xA8"), "7-bit addresses");
}

static void an_eeprom_dump_is_only_read(void **state)
{
    (void)state;
    static const uint8_t zeros[256];
    scratch_file("dump.bin", zeros, sizeof zeros);
    assert_outcome(replay(ROUND_TRIP " S A1 0 00 1 P", "--device 24c02 --eeprom dump.bin"), 0,
                   "3 bytes read");
    assert_memory_equal(read_whole_file(scratch_path("dump.bin"), NULL), zeros, sizeof zeros);
    assert_refused(replay(ROUND_TRIP, "--device 24c02 --eeprom typo.bin"), "typo.bin");
    assert_null(fopen(scratch_path("typo.bin"), "r"));
}

/* The writer has more than a pipe holds, so it sends the signal only once the replay is reading. */
static void an_interrupted_replay_gives_no_verdict(void **state)
{
    (void)state;
    make_capture(&sigrok, ROUND_TRIP);
    write_text("interrupt.py",
               "import signal, subprocess, sys\n"
               "child = subprocess.Popen([sys.argv[1], 'replay', '-'], stdin=subprocess.PIPE)\n"
               "child.stdin.write(open('c.vcd', 'rb').read() + b' ' * 2000000)\n"
               "child.stdin.flush()\n"
               "child.send_signal(signal.SIGINT)\n"
               "child.stdin.close()\n"
               "sys.exit(child.wait())\n");
    command_result result =
        run_shell("cd '%s' && python3 interrupt.py '%s/crtmcu'", scratch_path("."), BUILD_DIR);
    assert_outcome(result, 130, "the rest of the capture was not compared");
    assert_null(strstr(result.out, "difference"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(changed_byte_is_shown_with_its_place_and_both_values),
        cmocka_unit_test(captured_acknowledge_is_not_played),
        cmocka_unit_test(listing_is_capped_and_the_rest_is_counted),
        cmocka_unit_test(capture_without_an_answer_never_passes),
        cmocka_unit_test(data_may_change_in_the_same_sample_as_either_edge_of_the_clock),
        cmocka_unit_test(capture_may_begin_end_and_break_off_in_mid_transfer),
        cmocka_unit_test(master_may_stop_in_the_slaves_turn),
        cmocka_unit_test(long_activity_without_a_clock_loses_nothing),
        cmocka_unit_test(stretching_is_honoured_in_the_simulation_and_kept_from_the_capture),
        cmocka_unit_test(clock_that_stays_low_ends_the_replay),
        cmocka_unit_test(recorded_run_replays_on_another_chip),
        cmocka_unit_test(options_are_checked),
        cmocka_unit_test(every_device_is_fitted),
        cmocka_unit_test(ignored_slaves_are_not_compared),
        cmocka_unit_test(an_eeprom_dump_is_only_read),
        cmocka_unit_test(an_interrupted_replay_gives_no_verdict),
        cmocka_unit_test(real_computers_read_the_same_edid_from_every_chip),
        cmocka_unit_test(real_eeprom_answers_as_the_part_does),
        cmocka_unit_test(a_real_24lc64_matches_the_24c64),
        cmocka_unit_test(an_eeproms_counter_begins_at_0_unless_a_seed_is_given),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
