/* Captures that are no VCDs: sigrok's sessions, and the CSV of sigrok and Saleae. */
#include "made_up.h"

static void shell(const char *command)
{
    command_result result = run_shell("cd '%s' && %s", scratch_path("."), command);
    if (result.status != 0)
        fail_msg("%s: %s", command, result.err);
}

/* sigrok drops an edge that no later time follows. */
static void make_session(void)
{
    make_capture(&sigrok, ROUND_TRIP);
    shell("echo '#12000' >>c.vcd && sigrok-cli -i c.vcd -o c.sr");
}

static void assert_round_trip(const char *arguments)
{
    assert_outcome(run_crtmcu("replay %s --device 24c02", arguments), 0, ROUND_TRIP_MATCHES);
}

static void a_session_replays_from_a_file_or_a_pipe(void **state)
{
    (void)state;
    make_session();
    assert_round_trip("c.sr");
    shell("mkfifo pipe && (cat c.sr >pipe 2>/dev/null &) >/dev/null 2>&1");
    assert_round_trip("- <pipe");
    shell("sigrok-cli -i c.sr -C SDA=data -o one.sr && head -c 300 c.sr >cut.sr");
    assert_refused(run_crtmcu("replay one.sr"), "one.sr has no signal \"SCL\"; it has ");
    assert_refused(run_crtmcu("replay cut.sr"), "cut.sr: its ZIP archive is damaged");
}

/* Old versions of sigrok write spaces in the metadata, and new ones split the samples anywhere. */
static void a_session_may_have_wide_samples_chunks_and_voltages(void **state)
{
    (void)state;
    write_text("make.py",
               "import struct, zipfile\n"
               "with zipfile.ZipFile('w.sr', 'w') as z:\n"
               "    z.writestr('metadata', '[device 1]\\ncapturefile = logic-1\\nunitsize = 2\\n'\n"
               "        'samplerate = 2.5 kHz\\nprobe10 = P14\\nanalog11 = ADC0\\n')\n"
               "    z.writestr('logic-1-1', b'\\0\\2\\0\\2\\0')\n"
               "    z.writestr('logic-1-2', b'\\2\\0\\0\\0\\2')\n"
               "    z.writestr('analog-1-11-1', struct.pack('<5f', 5, 5, 0.25, 5, 5))\n");
    shell("python3 make.py");
    assert_int_equal(run_crtmcu("run --chip nt68f62 --board bare --drive w.sr --at 0ms:RESET=0 "
                                "--for 2ms --vcd o.vcd --probe P14,ADC0")
                         .status,
                     0);
    const char *trace = read_whole_file(scratch_path("o.vcd"), NULL);
    assert_contains(trace, "#800000\n0b");
    assert_contains(trace, "#1200000\n0a");
}

static void sigroks_csv_replays_with_any_of_its_options(void **state)
{
    (void)state;
    static const char *const options[] = {"",
                                          ":time=true",
                                          ":time=true:dedup=true:trigger=true",
                                          ":label=channel",
                                          ":label=channel:time=true",
                                          ":label=off",
                                          ":label=off:time=true",
                                          ":value=;"};
    make_session();
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        shell(format_text("sigrok-cli -i c.sr -O 'csv%s' >c.csv", options[i]));
        assert_round_trip("c.csv");
    }
    shell("sigrok-cli -i c.vcd -O csv >c.csv");
    assert_round_trip("c.csv");
    shell("sigrok-cli -i c.sr -O csv:header=false:label=channel >c.csv");
    assert_refused(run_crtmcu("replay c.csv"), "nor a sample rate");
}

/* `row` is awk's, with the microseconds in t, SCL in c and SDA in d. */
static void make_csv(const char *heading, const char *row)
{
    make_capture(&sigrok, ROUND_TRIP);
    shell(format_text("awk 'BEGIN { print \"%s\"; c = d = 1 } /^#/ { t = substr($1, 2); "
                      "if ($2 ~ /!/) c = $2 + 0; else d = $2 + 0; printf %s }' c.vcd >c.csv",
                      heading, row));
}

static void saleaes_csv_replays_in_each_of_its_forms(void **state)
{
    (void)state;
    make_csv("Time[s], Channel 0, Channel 1", "\"%.15f, %d, %d\\r\\n\", t / 1e6, c, d");
    assert_round_trip("c.csv --scl 'Channel 0' --sda 'channel 1'");
    make_csv("Time [s],SDA,SCL", "\"%.9f,%d,%d\\n\", t / 1e6 - 0.005, d, c");
    assert_round_trip("c.csv");
    shell("sed 's/,/;/g; s/[.]/,/' c.csv | iconv -t utf-16 >excel.csv");
    assert_round_trip("excel.csv");
    make_csv("Time [s],SCL,SDA", "\"2024-02-29T23:59:59.%06d000+00:00,%d,%d\\n\", t, c, d");
    assert_round_trip("c.csv");
    make_csv("Time[s], Data[Hex]", "\"%.6f, 0x%X\\n\", t / 1e6, 16 * c + d");
    assert_round_trip("c.csv --scl 'Data[4]' --sda 'Data[0]'");
    make_csv("```\\nSDA,Time [s],SCL", "\"%d,%.6f,%d\\n\", d, t / 1e6, c");
    assert_round_trip("c.csv");
    make_csv("Time,SCL,SDA\\n(us),,", "\"%d,%d,%d\\n\", t, c, d");
    assert_round_trip("c.csv");
    make_csv("; Samplerate: 2 MHz\\nSample, SCL, SDA", "\"%d, %d, %d\\n\", 2 * t, c, d");
    assert_round_trip("c.csv");
}

/* At 24 MHz libsigrok 0.5 counts 41 ns a sample, so its 984041 is sample 24000, at 1 ms. */
static void a_csv_drives_pins_at_its_exact_times(void **state)
{
    (void)state;
    static const char *const files[] = {
        "; Channels (1/8): P14\n; Samplerate: 24 MHz\nnanoseconds,logic\n41,1\n984041,0\n",
        "Time [ms],P14 [V]\n0,5\n1,0.2\n"};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        write_text("d.csv", files[i]);
        assert_int_equal(
            run_crtmcu("run --chip nt68f62 --board bare --drive d.csv --at 0ms:RESET=0 --for 2ms "
                       "--vcd o.vcd --probe P14")
                .status,
            0);
        assert_contains(read_whole_file(scratch_path("o.vcd"), NULL), "#1000000\n0a");
    }
}

static void a_doubtful_csv_is_refused_at_its_line(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"Time,SCL,SDA\n0,1,1\n", "c.csv:2: the column \"Time\" has no unit"},
        {"Time [s],SCL,SDA\n0,1,1\n2,1,0\n1,0,0\n", "c.csv:4: time goes back"},
        {"Time [s],SCL,SDA\n0.01,1,1\n0.01,1,0\n", "c.csv:3: a signal changes, but the time"},
        {"Time [s],SCL,SDA\n0,1,1\n0.1,1,7\n", "c.csv:3: SDA is \"7\", which is not 0 or 1"},
        {"Time [s],SCL,SDA\n0,1,1\n0,1,1,0\n", "c.csv:3: this row has 4 values"},
        {"Time [s],Packet ID,Address\n0.1,0,0x50\n", "this is a decoder's table"},
        {"Time [s],SCL,SDA\nNA,1,1\n1,1,1\n", "c.csv:2: \"NA\" is not a time"},
        {"Time [s],SCL,SDA\n0,1,1\n#REF!,1,0\n", "c.csv:3: \"#REF!\" is not a time"},
        {"", "the file is empty"},
        {"Dear reader\n", "c.csv:1: no row of samples"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_text("c.csv", cases[i][0]);
        assert_refused(run_crtmcu("replay c.csv --device 24c02"), cases[i][1]);
    }
}

static void a_unit_of_one_second_gets_a_warning(void **state)
{
    (void)state;
    write_text("s.vcd", "$timescale 1s $end $var wire 1 ! SCL $end $var wire 1 \" SDA $end "
                        "$enddefinitions $end #0 1! 1\"\n");
    assert_contains(run_crtmcu("replay s.vcd --device 24c02").err,
                    "warning: s.vcd counts time in units of 1 s");
    assert_contains(run_crtmcu("run --chip nt68f62 --drive s.vcd --for 1ms").err, "units of 1 s");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_session_replays_from_a_file_or_a_pipe),
        cmocka_unit_test(a_session_may_have_wide_samples_chunks_and_voltages),
        cmocka_unit_test(sigroks_csv_replays_with_any_of_its_options),
        cmocka_unit_test(saleaes_csv_replays_in_each_of_its_forms),
        cmocka_unit_test(a_csv_drives_pins_at_its_exact_times),
        cmocka_unit_test(a_doubtful_csv_is_refused_at_its_line),
        cmocka_unit_test(a_unit_of_one_second_gets_a_warning),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
