/* `crtmcu serve`: its usage here, and from Python its server and its page in headless Chromium. */
/* CTest label: slow */
#include "support/command.h"

static void bad_usage_is_refused_with_a_reason(void **state)
{
    (void)state;
    assert_refused(run_crtmcu("serve --for 1s"), "--for is not for serve: ");
    assert_refused(run_crtmcu("serve --vcd a.vcd"), "analyser");
    assert_refused(run_crtmcu("serve --coverage a.info"), "try run");
    assert_refused(run_crtmcu("serve --port 65536"), "from 0 to 65535");
    assert_refused(run_crtmcu("serve --port -1"), "from 0 to 65535");
    assert_refused(run_crtmcu("serve --port 0 --log -"), "needs -- and a command");
    assert_refused(run_crtmcu("serve --port 0 --"), "needs a command");
    assert_refused(run_crtmcu("serve --port 0 --until nowhere"), "nowhere");
    assert_refused(run_crtmcu("serve --port 0 --chip z80 -- echo hello"), "z80");
    assert_contains(run_crtmcu("serve --help").out, "crtmcu serve -- bash");
}

static void a_command_that_cannot_start_ends_it(void **state)
{
    (void)state;
    assert_int_equal(run_crtmcu("serve --port 0 -- ./missing").status, 127);
}

/* Debian's own Python, as that is the one with its Selenium. */
static void python_tests_pass(void **state)
{
    command_result result = run_shell(
        "CRTMCU='" BUILD_DIR "/crtmcu' /usr/bin/python3 -B '" SOURCE_DIR "/tests/serve/%s'",
        (const char *)*state);
    fputs(result.err, stderr);
    assert_int_equal(result.status, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bad_usage_is_refused_with_a_reason),
        cmocka_unit_test(a_command_that_cannot_start_ends_it),
        {.name = "the_server", .test_func = python_tests_pass, .initial_state = "server.py"},
        {.name = "the_page", .test_func = python_tests_pass, .initial_state = "page.py"},
        {.name = "the_console", .test_func = python_tests_pass, .initial_state = "console.py"},
        {.name = "the_debugger",
         .test_func = python_tests_pass,
         .initial_state = "page_debugger.py"},
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
