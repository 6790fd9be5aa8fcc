/* Findings in crtmcu test. */
#include "support/command.h"
#include "support/rig.h"

static const char program[] = "    ldx #3\n"
                              "oops: stx $F800\n"
                              "    dex\n"
                              "    bne oops\n";

#define FAULTY "local m = machine() m:run('1ms') "
#define ITS_FINDING "rom-write at $F002 in oops, 3 times: "

static command_result run_scenario(const char *scenario, const char *options)
{
    boot("nt68f62", program);
    scratch_file("s.lua", scenario, strlen(scenario));
    return run_crtmcu("test s.lua --chip nt68f62 --image program.bin %s", options);
}

static command_result run_test_of(const char *body, const char *options)
{
    return run_scenario(format_text("test('t', function() %s end)", body), options);
}

static void they_are_printed_once_under_their_test_and_in_junit(void **state)
{
    (void)state;
    command_result result =
        run_scenario("test('bad', function() " FAULTY "m:close() " FAULTY "end)\n"
                     "test('good', function() machine() end)",
                     "--junit r.xml");
    assert_int_equal(result.status, 0);
    assert_contains(result.out, "ok    bad\n      " ITS_FINDING);
    assert_null(strstr(strstr(result.out, ITS_FINDING) + 1, ITS_FINDING));
    assert_contains(result.out, "\n        rule: ");
    assert_contains(result.out, "ok    good\n\n2 passed, 0 failed; 1 had findings.\n");
    assert_contains(read_whole_file(scratch_path("r.xml"), NULL), "<system-out>" ITS_FINDING);
}

static void strict_fails_the_test_and_no_findings_turns_them_off(void **state)
{
    (void)state;
    command_result result = run_test_of(FAULTY, "--strict");
    assert_int_equal(result.status, 1);
    assert_contains(result.out, "FAIL  t\n      it has findings");
    assert_contains(result.out, ITS_FINDING);
    result = run_test_of(FAULTY "expect.equal(m:findings(), {})", "--strict --no-findings");
    assert_string_equal(result.out, "ok    t\n\n1 passed, 0 failed.\n");
    result = run_test_of("machine { no_findings = true }:run('1ms')", "--strict");
    assert_int_equal(result.status, 0);
}

static void an_expected_one_is_left_out_for_its_machine_only(void **state)
{
    (void)state;
    /* Reset 8 cycles and LDX 2, so the first STX is from 2.5 to 3.5 us. */
    const char *body = FAULTY "local f = expect.finding(m, 'rom-write') "
                              "expect.equal({ f.pc, f.count, f.pin }, { 0xF002, 3 }) "
                              "expect.near(f.time, 3e-6, 0.51e-6) "
                              "expect.equal(m:findings(), { f }) ";
    assert_string_equal(run_test_of(body, "--strict").out, "ok    t\n\n1 passed, 0 failed.\n");
    assert_int_equal(run_test_of(format_text("%s " FAULTY, body), "--strict").status, 1);
    assert_contains(run_test_of(body, "--no-findings").out, "skip  t\n");
}

static void an_expected_one_that_does_not_come_fails(void **state)
{
    (void)state;
    command_result result = run_test_of(FAULTY "expect.finding(m, 'watchdog-reset')", "");
    assert_int_equal(result.status, 1);
    assert_contains(result.out, "expected: watchdog-reset\n      actual:   { \"rom-write\" }\n");
}

static void a_flood_is_cut_short(void **state)
{
    (void)state;
    command_result result =
        run_test_of("local m = machine() "
                    "m:poke('reset', ('\\x8E\\x00\\xF8'):rep(30)) m:run('120cy')",
                    "");
    assert_contains(result.out, "rom-write at $F039");
    assert_null(strstr(result.out, "rom-write at $F03C"));
    assert_contains(result.out, "      and more\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(they_are_printed_once_under_their_test_and_in_junit),
        cmocka_unit_test(strict_fails_the_test_and_no_findings_turns_them_off),
        cmocka_unit_test(an_expected_one_is_left_out_for_its_machine_only),
        cmocka_unit_test(an_expected_one_that_does_not_come_fails),
        cmocka_unit_test(a_flood_is_cut_short),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
