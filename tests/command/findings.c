/* How the command reports findings, and --strict and --no-findings. */
#include "support/command.h"

/* clang-format off */
static const char program[] =
    /* 1 */ "reset: ldx #3\n"
    /* 2 */ "       nop\n"
    /* 3 */ "store: nop\n"
    /* 4 */ "       stx $F800\n" /* at $F004 */
    /* 5 */ "       dex\n"
    /* 6 */ "       bne store\n"
    /* 7 */ "halt:  jmp halt\n"
    /* 8 */ "       .res $FFFC - $F000 - (* - reset)\n"
    /* 9 */ "       .addr reset, 0\n";
/* clang-format on */

#define RUN "run fw.bin --chip nt68p61a --for 2ms "
#define TOO_FAST "--i2c-rate 400kHz --at '20ms:i2c=w1@0x50 0 r1' "

static int build(void **state)
{
    (void)state;
    scratch_file("fw.s", program, strlen(program));
    return run_shell("cd '%s' && ca65 -g fw.s && echo 'MEMORY { M: start = $F000, size = $1000; } "
                     "SEGMENTS { CODE: load = M; }' >fw.cfg && ld65 -C fw.cfg -Ln fw.lbl "
                     "--dbgfile fw.dbg -o fw.bin fw.o && cp fw.bin dump.bin",
                     scratch_path("."))
        .status;
}

static void the_summary_has_the_line_the_address_the_symbol_the_count_and_the_rule(void **state)
{
    (void)state;
    command_result result = run_crtmcu(RUN);
    assert_int_equal(result.status, 0);
    assert_contains(result.out,
                    "fw.s:4: rom-write at $F004 in store+1, 3 times: writes $03 to $F800");
    assert_contains(result.out, "rule: a store does not change ROM (datasheet: sections 3 to 5)\n");
    assert_contains(run_crtmcu("run dump.bin --chip nt68p61a --for 2ms").out,
                    " rom-write at $F004, 3 times: ");
}

static void json_has_the_same_and_leaves_out_what_is_unknown(void **state)
{
    (void)state;
    const json_t *report = report_of(run_crtmcu(RUN "--json"));
    assert_int_equal(json_array_size(member(report, "findings")), 1);
    const json_t *found = member(report, "findings.0");
    assert_string_equal(string_at(found, "id"), "rom-write");
    assert_int_equal(integer_at(found, "pc"), 0xF004);
    assert_int_equal(integer_at(found, "count"), 3);
    /* The reset takes 8 cycles, LDX and the NOPs 6, and STX 4. */
    assert_in_range(integer_at(found, "time_ns"), 14 * 250, 18 * 250);
    assert_contains(string_at(found, "message"), "$F800");
    assert_contains(string_at(found, "rule"), "sections 3 to 5");
    assert_string_equal(string_at(found, "symbol"), "store");
    assert_string_equal(string_at(found, "file"), "fw.s");
    assert_int_equal(integer_at(found, "line"), 4);
    assert_null(json_object_get(found, "pin"));
    report = report_of(run_crtmcu("run dump.bin --chip nt68p61a --for 2ms --json"));
    assert_int_equal(json_object_size(member(report, "findings.0")), 6);
}

static void a_finding_on_a_pin_names_it(void **state)
{
    (void)state;
    assert_contains(run_crtmcu("run --chip wt6016 --for 30ms " TOO_FAST).out,
                    "i2c-timing on PD0, with the CPU at $");
    const json_t *report = report_of(run_crtmcu("run --chip wt6016 --for 30ms --json " TOO_FAST));
    assert_string_equal(string_at(report, "findings.0.pin"), "PD0");
}

static void strict_makes_a_finding_a_failure_and_keeps_the_report(void **state)
{
    (void)state;
    command_result result = run_crtmcu(RUN "--strict --json");
    assert_int_equal(result.status, 1);
    assert_contains(result.err, "--strict");
    assert_string_equal(result.out, run_crtmcu(RUN "--json").out);
    assert_int_equal(run_crtmcu(RUN "--strict --until store").status, 0);
}

static void no_findings_empties_the_list_and_changes_nothing_else(void **state)
{
    (void)state;
    json_t *checked = json_deep_copy(report_of(run_crtmcu(RUN "--json")));
    json_array_clear(json_object_get(checked, "findings"));
    assert_true(json_equal(checked, report_of(run_crtmcu(RUN "--json --no-findings"))));
    json_decref(checked);
    assert_null(strstr(run_crtmcu(RUN "--no-findings").out, "rom-write"));
}

static void the_reference_firmware_raises_none(void **state)
{
    (void)state;
    static const char *const chips[] = {"nt68f62", "nt6862", "nt68p61a", "wt6016"};
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        command_result result = run_crtmcu(
            "run --chip %s --strict --for 1.2s --seed %zu --video 640x480@60 --at 50ms:ddc1=128 "
            "--at '200ms:i2c=w1@0x50 0 r128' --at 300ms:keys=up --at 400ms:keys=none "
            "--at 500ms:video=1024x768@85,composite --at 900ms:video=1024x768@85,off",
            chips[i], i);
        if (result.status != 0)
            fail_msg("%s%s", result.out, result.err);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_summary_has_the_line_the_address_the_symbol_the_count_and_the_rule),
        cmocka_unit_test(json_has_the_same_and_leaves_out_what_is_unknown),
        cmocka_unit_test(a_finding_on_a_pin_names_it),
        cmocka_unit_test(strict_makes_a_finding_a_failure_and_keeps_the_report),
        cmocka_unit_test(no_findings_empties_the_list_and_changes_nothing_else),
        cmocka_unit_test(the_reference_firmware_raises_none),
    };
    return cmocka_run_group_tests(tests, build, NULL);
}
