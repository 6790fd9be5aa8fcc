/* crtmcu test --jobs: nothing but the time tells how many tests ran at once. */
#include "support/command.h"
#include "support/rig.h"

static void write_text(const char *name, const char *text)
{
    scratch_file(name, text, strlen(text));
}

/* The scenarios read the files, since a test that opens one has all earlier ones behind it. */
static const char *content_of(const char *name)
{
    write_text("cat.lua", format_text("test('', function()\n"
                                      "  local text = io.open('%s'):read('a')\n"
                                      "  io.write((text:gsub(' time=\"[^\"]*\"', '')))\n"
                                      "end)",
                                      name));
    command_result result = run_crtmcu("test cat.lua");
    assert_int_equal(result.status, 0);
    return result.out;
}

/* The earlier tests take the longest, so they end last. */
static void output_junit_coverage_and_status_are_those_of_one_job(void **state)
{
    (void)state;
    write_text("a.lua", "for i = 1, 6 do test('a' .. i, function()\n"
                        "  print('begins', i) io.stderr:write('warns ', i, '\\n')\n"
                        "  machine { video = '640x480@60' }:run((7 - i) * 0.01)\n"
                        "  if i == 2 then skip('no') end\n"
                        "  expect.equal(i % 3, 1)\n"
                        "end) end");
    write_text("b.lua", "print('b is read') test('b', function() machine {}:run('5ms') end)");
    write_text("c.lua", "error('broken')");
    const char *seen[2];
    for (int i = 0; i < 2; i++) {
        command_result result = run_crtmcu("test a.lua b.lua c.lua a.lua --chip nt68f62 --jobs %d "
                                           "--junit j.xml --coverage c.info --profile p.txt",
                                           i ? 8 : 1);
        assert_int_equal(result.status, 2);
        assert_contains(result.out, "begins\t1\nok    a1\nbegins\t2\nskip  a2\n");
        assert_contains(result.out, "FAIL  a6\n");
        assert_contains(content_of("c.info"), "end_of_record");
        seen[i] = format_text("%s%s%s%s%s", result.out, result.err, content_of("j.xml"),
                              content_of("c.info"), content_of("p.txt"));
    }
    assert_string_equal(seen[0], seen[1]);
}

/* The first test waits until the second has opened a FIFO, which looking for a module does. */
static void tests_run_at_once(void **state)
{
    (void)state;
    write_text("fifo.lua", "test('', function() assert(os.execute('mkfifo meeting')) end)");
    assert_int_equal(run_crtmcu("test fifo.lua").status, 0);
    write_text("s.lua", "test('waits', function()\n"
                        "  assert(os.execute('timeout 60 sh -c \": >meeting\"'))\n"
                        "end)\n"
                        "test('comes', function() assert(package.searchpath('meeting', '?')) end)");
    assert_contains(run_crtmcu("test s.lua --jobs 2").out, "2 passed, 0 failed.");
}

static void a_test_finds_the_files_that_earlier_ones_wrote(void **state)
{
    (void)state;
    write_text("s.lua",
               "test('writes', function()\n"
               "  local m = machine { video = '640x480@60' }\n"
               "  m:run('5s') m:save('m.snap')\n"
               "  io.open('note', 'w'):write('late')\n"
               "end)\n"
               "test('loads', function() expect(machine { load = 'm.snap' }:now() > 4) end)\n"
               "test('reads', function() expect.equal(io.open('note'):read(), 'late') end)\n");
    command_result result = run_crtmcu("test s.lua --chip nt68f62 --jobs 3");
    assert_contains(result.out, "3 passed, 0 failed.");
}

static void a_file_runs_once_unless_its_tests_would_share_a_file_or_a_machine(void **state)
{
    (void)state;
    static const char tests[] = "for i = 1, 2 do test('t' .. i, function() check() end) end";
    write_text("data", "first\nsecond\n");
    write_text("s.lua", format_text("print('runs') function check() end %s", tests));
    assert_contains(run_crtmcu("test s.lua").out, "runs\nok    t1\nok    t2\n");
    write_text("s.lua", format_text("local file = io.open('data')\n"
                                    "function check() expect.equal(file:read(), 'first') end %s",
                                    tests));
    assert_contains(run_crtmcu("test s.lua").out, "2 passed, 0 failed.");
    write_text("s.lua",
               format_text("local m = machine {} function check() m:run('1ms') end %s", tests));
    assert_int_equal(run_crtmcu("test s.lua --chip nt68f62 --coverage c.info").status, 0);
    assert_contains(content_of("c.info"), "end_of_record");
}

static void a_test_whose_process_is_lost_is_an_error_and_the_others_go_on(void **state)
{
    (void)state;
    write_text("s.lua", "test('lost', function() os.execute('kill -KILL $PPID') end)\n"
                        "test('next', function() end)");
    command_result result = run_crtmcu("test s.lua --jobs 2");
    assert_int_equal(result.status, 2);
    assert_contains(result.out, "ERROR lost\nok    next\n");
    assert_contains(result.err, "s.lua: the test \"lost\" could not run: its process was ended");
}

static void jobs_must_be_a_positive_number(void **state)
{
    (void)state;
    static const char *const values[] = {"0", "-1", "many", "2x", "''"};
    write_text("s.lua", "test('t', function() end)");
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        command_result result = run_crtmcu("test s.lua --jobs %s", values[i]);
        assert_int_equal(result.status, 2);
        assert_contains(result.err, "--jobs");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(output_junit_coverage_and_status_are_those_of_one_job),
        cmocka_unit_test(tests_run_at_once),
        cmocka_unit_test(a_test_finds_the_files_that_earlier_ones_wrote),
        cmocka_unit_test(a_file_runs_once_unless_its_tests_would_share_a_file_or_a_machine),
        cmocka_unit_test(a_test_whose_process_is_lost_is_an_error_and_the_others_go_on),
        cmocka_unit_test(jobs_must_be_a_positive_number),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
