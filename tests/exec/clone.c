/* What the real ddcutil prints about a monitor makes a clone about which it prints the same. */
/* CTest label: slow */
#include "support/command.h"

#define STRING                                                                                     \
    "(prot(monitor)type(lcd)model(Q7)vcp(0C 10 14(05 08) 60(0F 11) AE C9 DF E2)mccs_ver(2.1))"
#define FEATURES "0C=35,10=300/1000,14=8,60=0x11,AE=5997/0,C9=0x0203,E2=0x1234/0xABCD"
#define QUESTIONS "ddcutil capabilities --verbose; ddcutil getvcp 0c 10 14 60 ae c9 df e2 12"

static const char *output_of(const char *options, const char *commands)
{
    command_result result = run_crtmcu("exec %s -- sh -c '%s; true'", options, commands);
    if (result.status != 0)
        fail_msg("status %d; standard error has \"%s\"", result.status, result.err);
    return result.out;
}

static const char *original(const char *commands)
{
    scratch_file("string.txt", STRING, strlen(STRING));
    return output_of("--clone string.txt --vcp " FEATURES, commands);
}

static const char *clone_of(const char *report, const char *commands)
{
    scratch_file("report.txt", report, strlen(report));
    return output_of("--strict --chip wt6016 --clone report.txt", commands);
}

static void a_clone_of_ddcutils_output_gives_the_same_output(void **state)
{
    (void)state;
    const char *report = original(QUESTIONS);
    assert_contains(report, "Unparsed capabilities string: " STRING "\n");
    assert_contains(report, "current value =   300, max value =  1000");
    assert_contains(report, "59.97 hz");
    assert_contains(report, "mh=0xab, ml=0xcd, sh=0x12, sl=0x34");
    assert_contains(report, "Unsupported feature code");
    assert_string_equal(clone_of(report, QUESTIONS), report);
}

static void brief_output_and_dumps_keep_their_values(void **state)
{
    (void)state;
    const char *brief = original("ddcutil getvcp --brief 10 60 e2");
    assert_contains(brief, "VCP 60 SNC x11");
    assert_string_equal(clone_of(brief, "ddcutil getvcp --brief 10 60 e2"), brief);
    const char *dump = original("ddcutil dumpvcp ./dump >/dev/null; cat dump");
    assert_contains(clone_of(dump, "ddcutil getvcp --brief 10"), "VCP 10 C 300 ");
}

static void the_input_source_can_be_switched(void **state)
{
    (void)state;
    assert_contains(clone_of(STRING, "ddcutil setvcp 60 0x11 && ddcutil getvcp --brief 60"),
                    "VCP 60 SNC x11");
}

static void scenarios_take_the_repeated_options_of_the_command_line(void **state)
{
    (void)state;
    const char *scenario = "test('t', function() local m = machine {} m:run('300ms') "
                           "print(m:get_vcp(0x10), m:get_vcp(0x12), m:get_vcp(0xE1), "
                           "(m:get_vcp(0xE2))) end)";
    scratch_file("values.lua", scenario, strlen(scenario));
    scratch_file("a.txt", "VCP 10 C 1 9", 12);
    scratch_file("b.txt", "VCP 12 C 2 9", 12);
    command_result result = run_crtmcu(
        "test values.lua --chip nt68f62 --clone a.txt --clone b.txt --vcp E1=3 --vcp E2=4");
    assert_contains(result.out, "1\t2\t3\t4\n");
}

static void options_that_make_no_clone_are_refused(void **state)
{
    (void)state;
    scratch_file("letter.txt", "It does not work.\n", 18);
    assert_refused(run_crtmcu("run --chip nt68f62 --clone letter.txt"), "nothing to clone");
    assert_refused(run_crtmcu("run --chip nt68f62 --vcp 60"), "--vcp 60: it takes CODE=VALUE");
    assert_refused(run_crtmcu("run letter.txt --chip nt68f62 --vcp 60=1"), "reference firmware");
    const char *entry = "<monitor name=\"Q\"><include file=\"ZZZ0000\"/></monitor>";
    scratch_file("entry.xml", entry, strlen(entry));
    assert_refused(run_crtmcu("run --chip nt68f62 --clone entry.xml"), "includes ZZZ0000.xml");
    scratch_file("ZZZ0000.xml", entry, strlen(entry));
    assert_refused(run_crtmcu("run --chip nt68f62 --clone entry.xml"), "include each other");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_clone_of_ddcutils_output_gives_the_same_output),
        cmocka_unit_test(brief_output_and_dumps_keep_their_values),
        cmocka_unit_test(the_input_source_can_be_switched),
        cmocka_unit_test(scenarios_take_the_repeated_options_of_the_command_line),
        cmocka_unit_test(options_that_make_no_clone_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
