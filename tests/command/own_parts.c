/* Parts in Lua, in board files and in scenarios. */
#include "support/command.h"

/* At $FFF7: JMP *; then the vectors. */
static const uint8_t idle[] = {0x4C, 0xF7, 0xFF, 0xF7, 0xFF, 0xF7, 0xFF, 0xF7, 0xFF};

#define RUN "run idle.bin --chip nt68f62 "

/* A relay that counts how often it has pulled in, and a device that tells the count. */
static const char relay[] = "local relay, count, moving = custom('relay'), 0\n"
                            "part('contact', 'line', { pin = 'P15', active = 'low' })\n"
                            "relay:watch('P14', function(level)\n"
                            "  if moving then moving.cancel() end\n"
                            "  moving = relay:after('10ms', function()\n"
                            "    count = count + 1 - level\n"
                            "    relay:drive('P15', level == 0 and 0 or 'z')\n"
                            "  end)\n"
                            "end)\n"
                            "device('counter', { scl = 'SCL', sda = 'SDA', address = 0x40,\n"
                            "                    read = function() return count end })\n";

#define PULSES "--at 5ms:P14=0 --at 20ms:P14=z --at 40ms:P14=0 --at '60ms:i2c=r1@0x40' "

static void write_text(const char *name, const char *text)
{
    scratch_file(name, text, strlen(text));
}

static int write_files(void **state)
{
    (void)state;
    scratch_file("idle.bin", idle, sizeof idle);
    write_text("relay.lua", relay);
    return 0;
}

static void a_board_files_part_watches_drives_and_keeps_time(void **state)
{
    (void)state;
    static const char *const times[] = {"14ms", "16ms", "31ms", "51ms"};
    for (int i = 0; i < 4; i++) {
        const json_t *report =
            report_of(run_crtmcu(RUN "--board relay.lua --json " PULSES "--for %s", times[i]));
        assert_int_equal(integer_at(report, "parts.contact.value"), i % 2);
    }
}

static void a_snapshot_keeps_its_closures_and_timers_with_or_without_shortcuts(void **state)
{
    (void)state;
    run_crtmcu(RUN "--board relay.lua " PULSES "--for 45ms --save a.snap");
    run_crtmcu(RUN "--board relay.lua " PULSES "--for 45ms --save b.snap --no-shortcuts");
    size_t sizes[2];
    const char *first = read_whole_file(scratch_path("a.snap"), &sizes[0]);
    const char *second = read_whole_file(scratch_path("b.snap"), &sizes[1]);
    assert_int_equal(sizes[0], sizes[1]);
    assert_memory_equal(first, second, sizes[0]);
    const json_t *report = report_of(run_crtmcu("run --load a.snap --for 20ms --json"));
    assert_string_equal(string_at(report, "transfers.0.read"), "02");
    assert_int_equal(integer_at(report, "parts.contact.value"), 1);
}

static void going_back_in_the_debugger_undoes_its_count(void **state)
{
    (void)state;
    write_text("back.txt", "goto 55ms\ngoto 25ms\ngoto 70ms\nquit\n");
    command_result result = run_crtmcu("debug idle.bin --chip nt68f62 --board relay.lua " PULSES
                                       "--commands back.txt --save back.snap </dev/null");
    assert_int_equal(result.status, 0);
    const json_t *report = report_of(run_crtmcu("run --load back.snap --for 1ms --json"));
    assert_string_equal(string_at(report, "transfers.0.read"), "02");
}

static void a_faulty_callback_is_reported_with_its_place_or_its_part(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"p:after('1ms', function()\n p:drive('P99', 0) end)", "b.lua:3: the NT68F62 has no pin"},
        {"p:after('1ms', function() p:drive('P15', 2) end)", "b.lua:2: drive takes 0, 1"},
        {"p:after('1ms', function() while true do end end)", "endless loop"},
        {"p:watch('P15', function(l) p:drive('P15', 1 - l) end) p:drive('P15', 0)",
         "part p failed"},
        {"p:every(1e-12, function() end)", "without end"},
        {"p.watch('P15', print)", "take a colon"},
        {"p:after(-1, print)", "seconds from 0"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_text("b.lua", format_text("local p = custom('p')\n%s", cases[i][0]));
        assert_refused(run_crtmcu(RUN "--board b.lua --for 5ms"), cases[i][1]);
    }
}

static command_result run_scenario(const char *body, const char *options)
{
    write_text("s.lua", format_text("test('it', function() local m = machine()\n%s\nend)", body));
    return run_crtmcu("test s.lua --chip nt68f62 --image idle.bin %s", options);
}

static void a_scenario_has_parts_of_its_own(void **state)
{
    (void)state;
    command_result result = run_scenario(
        "local clock, level, edges = m:custom('clock'), 1, 0\n"
        "clock:every('1ms', function() level = 1 - level clock:drive('P14', level) end)\n"
        "m:custom('counter'):watch('P14', function() edges = edges + 1 end)\n"
        "collectgarbage() m:run('10.5ms')\n"
        "assert(edges == 10, edges)",
        "");
    assert_int_equal(result.status, 0);
    static const char *const cases[][2] = {
        {"m:custom('p'):after(0, function() error('boom') end) m:run('1ms')", "s.lua:2: boom"},
        {"m:custom('p'):after(0, function() m:close() end) m:run('1ms')", "callback cannot"},
        {"m:custom('p'):after(0, function() m:run('1ms') end) m:run('1ms')", "callback cannot"},
        {"m:custom('p') m:save('p.snap')", "board file"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        result = run_scenario(cases[i][0], "");
        assert_int_equal(result.status, 1);
        assert_contains(result.out, cases[i][1]);
    }
}

static void test_takes_inputs_and_wires_and_scenarios_work_buttons_and_switches(void **state)
{
    (void)state;
    write_text("b.lua", "part('menu', 'button', { pin = 'P12' })\n"
                        "part('power', 'switch', { pin = 'P13', closed = true })\n"
                        "device('osd', { scl = 'SCL', sda = 'SDA', address = 0x3D })\n"
                        "part('r', 'registers', { scl = 'SCL', sda = 'SDA', address = 0x40,\n"
                        "  initial = { 1, 0xFF }, auto_increment = false })");
    command_result result = run_scenario(
        "assert(m:pin('P14') == 0 and m:pin('P15') == 1 and m:pin('P16') == 0)\n"
        "m:hold('menu') m:switch('power', false) m:run('4ms')\n"
        "assert(m:pin('P15') == 0 and m:pin('P12') == 0 and m:pin('P13') == 1)\n"
        "assert(m:writes('osd')[2].value == 8 and m:memory('r')[2] == 0xFF)\n"
        "assert(machine { at = false }:pin('P14') == 1)",
        "--board b.lua --at 0s:P14=0 --at 1ms:P15=0 --at '1ms:i2c=w2@0x3D 7 8' --wire P16=GND");
    assert_int_equal(result.status, 0);
    assert_refused(run_scenario("", "--at 0s:P99=0"), "P99");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_board_files_part_watches_drives_and_keeps_time),
        cmocka_unit_test(a_snapshot_keeps_its_closures_and_timers_with_or_without_shortcuts),
        cmocka_unit_test(going_back_in_the_debugger_undoes_its_count),
        cmocka_unit_test(a_faulty_callback_is_reported_with_its_place_or_its_part),
        cmocka_unit_test(a_scenario_has_parts_of_its_own),
        cmocka_unit_test(test_takes_inputs_and_wires_and_scenarios_work_buttons_and_switches),
    };
    return cmocka_run_group_tests(tests, write_files, NULL);
}
