/* crtmcu test: its report, its exit statuses, and the API through the files in scenarios/. */
/* CTest label: slow */
#include "support/command.h"
#include "support/rig.h"

#include <sys/resource.h>

static const char program[] = "count = $80\n"
                              "    lda #$40\n"
                              "    sta DACH3\n"
                              "    lda #0\n"
                              "    sta count\n"
                              "tick: inc count\n"
                              "    lda #$55\n"
                              "    sta CLRWDT\n"
                              "    jmp tick\n"
                              "never: .byte 2\n"
                              "pointer: .addr greeting\n"
                              "greeting: .asciiz \"hello\"\n";

static void write_text(const char *name, const char *text)
{
    scratch_file(name, text, strlen(text));
}

static command_result run_scenario(const char *text, const char *options)
{
    write_text("s.lua", text);
    return run_crtmcu("test s.lua %s", options);
}

static void assert_passed(command_result result, const char *summary)
{
    if (result.status != 0)
        fail_msg("%s%s", result.out, result.err);
    assert_contains(result.out, summary);
}

static void machine_methods_do_as_documented(void **state)
{
    (void)state;
    boot("nt68f62", program);
    assert_passed(run_crtmcu("test '" SOURCE_DIR "/tests/command/scenarios/machine.lua' "
                             "--chip nt68f62 --image program.bin"),
                  " passed, 0 failed.");
}

static void ddcci_methods_speak_as_ddcutil_does(void **state)
{
    (void)state;
    boot("nt68f62", program);
    assert_passed(run_crtmcu("test '" SOURCE_DIR "/tests/command/scenarios/ddcci.lua' "
                             "--chip nt68f62 --image program.bin"),
                  " passed, 0 failed.");
}

static void a_saved_machine_goes_on_as_the_original(void **state)
{
    (void)state;
    assert_passed(run_scenario("test('t', function()\n"
                               "  local m = machine { video = '640x480@60' }\n"
                               "  m:run('300ms') m:set_vcp(0x10, 33) m:save('m.snap')\n"
                               "  local copy = machine { load = 'm.snap' }\n"
                               "  expect.equal(copy:get_vcp(0x10), 33)\n"
                               "  m:get_vcp(0x10)\n"
                               "  expect.equal({ copy:now(), copy:cpu() }, { m:now(), m:cpu() })\n"
                               "  expect.equal(copy:address('main'), m:address('main'))\n"
                               "  expect(not pcall(m.save, m, 'no/such/folder'))\n"
                               "end)\n",
                               "--chip nt68f62 --video none"),
                  "1 passed");
}

static void failure_gives_place_time_and_values_and_the_others_go_on(void **state)
{
    (void)state;
    command_result result =
        run_scenario("test('first', function()\n"
                     "  machine():run('12ms')\n"
                     "  expect.equal(50, 70, 'brightness')\n"
                     "end)\n"
                     "test('second', function() end)\n"
                     "test('third', function() skip('no pattern') end)\n",
                     "--chip nt68f62 --board bare --crystal 24MHz --no-findings");
    assert_int_equal(result.status, 1);
    assert_string_equal(result.out, "FAIL  first\n"
                                    "      s.lua:3: at 0.012000 s: brightness: the values differ\n"
                                    "      expected: 70 (0x46)\n"
                                    "      actual:   50 (0x32)\n"
                                    "ok    second\n"
                                    "skip  third\n"
                                    "      no pattern\n"
                                    "\n1 passed, 1 failed, 1 skipped.\n");
    assert_contains(result.err, "with no --image, machines run the reference firmware");
}

static void each_kind_of_failure_says_what_was_wrong(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"expect(nil)", "expected: true\n      actual:   nil"},
        {"return expect(false)", "actual:   false"},
        {"expect.equal({ a = { 1, 2 } }, { a = { 1, 3 } })", ".a[2] is 2, not 3"},
        {"expect.equal({ 1, 2 }, { 1 })", "expected: { 0x01 }\n      actual:   { 0x01, 0x02 }"},
        {"expect.equal('1', 1)", "actual:   \"1\""},
        {"expect.equal(0.1 + 0.2, 0.3)", "actual:   0.30000000000000004"},
        {"expect.near(1.2, 1, 0.1)", "expected: 1 +/- 0.1\n      actual:   1.2"},
        {"expect.near(0 / 0, 1, 0.1)", "out of range"},
        {"machine():wait(function() end, '5ms', 'light')", "light within 0.005 s"},
        {"machine():run_to(0x10, '1ms')", "$0010 within 0.001 s"},
        {"local _ = nil + 1", "arithmetic on a nil value"},
        {"os.exit(0)", "field 'exit'"},
        {"test('inner', print)", "cannot declare another"},
        {"machine { image = 'none.bin' }", "cannot open none.bin"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        command_result result = run_scenario(
            format_text("\ntest('t', function() %s end)", cases[i][0]), "--chip nt68f62");
        assert_contains(result.out, cases[i][1]);
        assert_contains(result.out, "      s.lua:2: ");
        assert_int_equal(result.status, 1);
    }
}

static void each_test_starts_afresh(void **state)
{
    (void)state;
    command_result result = run_scenario("local runs = 0\n"
                                         "for _, name in ipairs { 'a', 'b' } do\n"
                                         "  test(name, function()\n"
                                         "    runs = runs + 1\n"
                                         "    expect(runs == 1 and not string.leak)\n"
                                         "    string.leak = true\n"
                                         "  end)\n"
                                         "end",
                                         "");
    assert_passed(result, "2 passed");
}

static void paths_are_the_scenarios_and_the_command_lines_stay_its_own(void **state)
{
    (void)state;
    run_shell("mkdir -p '%s'", scratch_path("sub"));
    write_text("outer.lua", "part('outer', 'line', { pin = 'P20' })");
    write_text("sub/inner.lua", "part('inner', 'line', { pin = 'P20' })");
    write_text("sub/help.lua", "\xEF\xBB\xBFreturn function()\r\n  expect(false)\r\nend");
    write_text("sub/s.lua", "\xEF\xBB\xBFlocal help = require 'help'\r\n"
                            "test('paths', function()\r\n"
                            "  machine():signal('outer')\r\n"
                            "  machine { board = 'inner.lua' }:signal('inner')\r\n"
                            "  expect.equal(read_file('help.lua')[1], 0xEF)\r\n"
                            "end)\r\n"
                            "test('helper', function() help() end)\r\n");
    command_result result = run_crtmcu(
        "test sub/s.lua sub/help.lua sub/s.lua --chip wt6016 --chip nt6862 --board outer.lua");
    assert_contains(result.out, "      sub/help.lua:2: it does not hold");
    assert_contains(result.out, "      from sub/s.lua:7\n");
    assert_contains(result.out, "2 passed, 2 failed.");
}

static void command_line_gives_the_defaults(void **state)
{
    (void)state;
    const char *dump = format_text("0\x01\x80%02045d", 0);
    write_text("dump.bin", dump);
    command_result result = run_scenario(
        "test('left out', function() error('not selected') end)\n"
        "test('defaults', function()\n"
        "  expect.equal({ chip.name, machine().chip.family }, { 'nt6861', 'nt68p61a' })\n"
        "  expect.equal(machine():bytes(0x80, 64), machine { seed = 7 }:bytes(0x80, 64))\n"
        "  expect(machine():word(0x80) ~= machine { seed = false }:word(0x80))\n"
        "  expect.equal(machine():memory('eeprom', 0, 1), { 0x30 })\n"
        "  expect.equal(machine { video = false }:measure('HSYNC', '1ms').edges, 0)\n"
        "  expect.near(machine():measure('HSYNC', '2ms').frequency, 31469, 1)\n"
        "end)",
        "--chip NT6861 --seed 7 --video 640x480@60 --eeprom dump.bin --no-shortcuts --only def "
        "--vcd last.vcd --probe HSYNC --probe SDA");
    assert_passed(result, "1 passed");
    const char *vcd = read_whole_file(scratch_path("last.vcd"), NULL);
    assert_contains(vcd, "a HSYNC $end\n$var wire 1 b SDA $end");
    assert_contains(vcd, "\n#200");
    assert_string_equal(read_whole_file(scratch_path("dump.bin"), NULL), dump);
}

static void bad_usage_or_input_exits_2(void **state)
{
    (void)state;
    static const char *const good = "test('t', function() machine() end)";
    static const char *const cases[][3] = {
        {"", "", "there are no tests"},
        {good, "--only x", "no tests with \"x\""},
        {"\nx = = 1", "", "s.lua:2: unexpected symbol"},
        {"\nrequire 'none'", "", "s.lua:2: module 'none' not found"},
        {"test('t', print)\ntest('t', print)", "", "s.lua:2: there is a test \"t\" already"},
        {good, "--chip nt68f62 none.lua", "cannot open none.lua"},
        {good, "--chip z80", "no chip \"z80\""},
        {good, "--image none.bin", "--image none.bin: No such file"},
        {good, "--chip nt68f62 --video big", "--video big"},
        {good, "--chip nt68f62 --board spin.lua", "spin.lua:1: this takes too many steps"},
        {"test('t', function() machine { board = 'spin.lua' } end)", "--chip nt68f62",
         "spin.lua:1: this takes too many steps"},
        {"test('t', function() machine():i2c('r1@0x44') end)", "--chip nt68f62 --board late.lua",
         "late.lua:2: broken"},
        {good, "--chip nt68f62 --vcd /dev/full", "cannot write /dev/full"},
        {good, "--junit s.lua", "would overwrite"},
        {good, "--junit nowhere/r.xml", "cannot write nowhere/r.xml"},
        {good, "--for 1s", "no option --for"},
    };
    write_text("spin.lua", "while true do end");
    write_text("late.lua", "device('d', { scl = 'SCL', sda = 'SDA', address = 0x44,\n"
                           "read = function() error('broken') end })");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        command_result result = run_scenario(cases[i][0], cases[i][1]);
        assert_contains(result.err, cases[i][2]);
        assert_int_equal(result.status, 2);
    }
    assert_refused(run_crtmcu("test --chip nt68f62"), "give a scenario file");
}

static void junit_counts_each_verdict_and_escapes_what_xml_cannot_hold(void **state)
{
    (void)state;
    run_scenario("test('<a> & \"b\" \xC2\xB5s', function() end)\n"
                 "test('bad', function() error(']]>\\1\\xFF\\u{FFFF}\\nmore') end)\n"
                 "test('later', function() skip('why') end)",
                 "none.lua --junit r.xml");
    const char *xml = read_whole_file(scratch_path("r.xml"), NULL);
    assert_contains(xml, "<testsuites tests=\"4\" failures=\"1\" errors=\"1\" skipped=\"1\"");
    assert_contains(xml, "<testsuite name=\"s.lua\" tests=\"3\" failures=\"1\" errors=\"0\"");
    assert_contains(xml, "name=\"&#60;a&#62; &#38; &#34;b&#34; \xC2\xB5s\" classname=\"s.lua\"");
    assert_contains(xml, "\">s.lua:2: ]]&#62;\\x01\\xFF\\xEF\\xBF\\xBF\nmore</failure>");
    assert_contains(xml, "<skipped message=\"why\">");
    assert_contains(xml, "<error message=\"cannot open none.lua");
}

static void interrupt_stops_a_run_or_a_loop_and_keeps_the_results_so_far(void **state)
{
    (void)state;
    static const char *const endless[] = {
        "machine():run(1e6)",
        "while true do pcall(function() while true do end end) end",
    };
    for (size_t i = 0; i < COUNT_OF(endless); i++) {
        write_text("s.lua", format_text("test('quick', function() end)\n"
                                        "test('slow', function() io.open('on', 'w') %s end)\n"
                                        "test('last', function() end)",
                                        endless[i]));
        command_result result =
            run_shell("cd '%s'; rm -f on; '" BUILD_DIR "/crtmcu' test s.lua --chip nt68f62 --junit "
                      "i.xml & until [ -e on ]; do sleep 0.01; done; kill $!; wait $!",
                      scratch_path(""));
        assert_int_equal(result.status, 130);
        assert_contains(read_whole_file(scratch_path("i.xml"), NULL), "<testsuites tests=\"1\"");
    }
}

/* Kept, these machines would take over 400 MB. */
static void sweep_of_machines_does_not_pile_up(void **state)
{
    (void)state;
    write_text("s.lua", "test('sweep', function() for _ = 1, 3000 do machine() end end)");
    assert_passed(run_shell("ASAN_OPTIONS=quarantine_size_mb=1 '" BUILD_DIR
                            "/crtmcu' test '%s' --chip nt68f62",
                            scratch_path("s.lua")),
                  "1 passed");
    struct rusage usage;
    getrusage(RUSAGE_CHILDREN, &usage);
    assert_in_range(usage.ru_maxrss, 1, 100 << 10);
}

static void every_subcommands_help_has_an_example(void **state)
{
    (void)state;
    char *listing = strstr(run_crtmcu("--help").out, "\n  ");
    assert_contains(listing, "  test ");
    for (char *line = strtok(listing, "\n"); line[0] == ' '; line = strtok(NULL, "\n")) {
        const char *help = run_crtmcu("%.*s --help", (int)strcspn(line + 2, " "), line + 2).out;
        assert_true(strstr(help, "Example:\n  crtmcu ") || strstr(help, "Examples:\n  crtmcu "));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        /* First, as it reads the peak of all commands so far. */
        cmocka_unit_test(sweep_of_machines_does_not_pile_up),
        cmocka_unit_test(machine_methods_do_as_documented),
        cmocka_unit_test(ddcci_methods_speak_as_ddcutil_does),
        cmocka_unit_test(a_saved_machine_goes_on_as_the_original),
        cmocka_unit_test(failure_gives_place_time_and_values_and_the_others_go_on),
        cmocka_unit_test(each_kind_of_failure_says_what_was_wrong),
        cmocka_unit_test(each_test_starts_afresh),
        cmocka_unit_test(paths_are_the_scenarios_and_the_command_lines_stay_its_own),
        cmocka_unit_test(command_line_gives_the_defaults),
        cmocka_unit_test(bad_usage_or_input_exits_2),
        cmocka_unit_test(junit_counts_each_verdict_and_escapes_what_xml_cannot_hold),
        cmocka_unit_test(interrupt_stops_a_run_or_a_loop_and_keeps_the_results_so_far),
        cmocka_unit_test(every_subcommands_help_has_an_example),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
