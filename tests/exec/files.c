/* What `crtmcu exec` makes of run's snapshots, screenshots, coverage, profiles and findings. */
#include "support/command.h"

#define SET_BRIGHTNESS "/usr/sbin/i2ctransfer -y $CRTMCU_BUS w7@0x37 0x51 0x84 3 0x10 0 100 0xCC"

static void a_snapshot_carries_a_clients_change(void **state)
{
    (void)state;
    assert_int_equal(run_crtmcu("exec --chip wt6016 --save s -- sh -c '" SET_BRIGHTNESS "'").status,
                     0);
    assert_int_equal(integer_at(report_of(run_crtmcu("run --load s --for 1ms --json")), "pwm.DA0"),
                     255);
    command_result result =
        run_crtmcu("exec --load s --save s -- sh -c 'ddcutil --bus $CRTMCU_BUS getvcp 10'");
    assert_contains(result.out, "current value =   100");
    assert_int_equal(result.status, 0);
}

static void screenshot_coverage_and_profile_show_the_clients_work(void **state)
{
    (void)state;
    assert_int_equal(run_crtmcu("exec --video 640x480@60 --screenshot shot --coverage coverage "
                                "--profile profile -- sh -c '" SET_BRIGHTNESS "'")
                         .status,
                     0);
    assert_memory_equal(read_whole_file(scratch_path("shot"), NULL), "\x89PNG", 4);
    assert_contains(read_whole_file(scratch_path("coverage"), NULL), "FNDA:1,ddc_ci_execute\n");
    assert_contains(read_whole_file(scratch_path("profile"), NULL), "ddc_ci_execute");
}

static void each_output_is_guarded(void **state)
{
    (void)state;
    static const char *const options[] = {"save", "screenshot", "coverage", "profile"};
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        const char *name = options[i];
        assert_refused(run_crtmcu("exec --%s - -- echo hello", name), "COMMAND's");
        assert_refused(run_crtmcu("exec --%s no/f -- echo hello", name), "cannot write no/f");
        assert_refused(run_crtmcu("exec --%s f --eeprom f -- echo hello", name), "overwrite");
        assert_refused(run_crtmcu("exec --%s f --and --%s f -- echo hello", name, name),
                       "another monitor");
        assert_refused(run_crtmcu("exec --%s f --and --chip z80 -- echo hello", name), "z80");
    }
    assert_int_not_equal(run_shell("ls '%s'*", scratch_path("f")).status, 0);
}

static void findings_are_printed_and_fail_a_strict_run(void **state)
{
    (void)state;
    uint8_t rom[256] = {0x8D, 0x00, 0xFF, 0x4C, 0x03, 0xFF};
    rom[0xFD] = 0xFF;
    scratch_file("writes.bin", rom, sizeof rom);
    command_result result = run_crtmcu("exec writes.bin --chip nt6862 -- true");
    assert_contains(result.err, "rom-write at $FF00");
    assert_int_equal(result.status, 0);
    assert_int_equal(run_crtmcu("exec writes.bin --chip nt6862 --strict -- true").status, 1);
    assert_int_equal(run_crtmcu("exec --strict -- true").status, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_snapshot_carries_a_clients_change),
        cmocka_unit_test(screenshot_coverage_and_profile_show_the_clients_work),
        cmocka_unit_test(each_output_is_guarded),
        cmocka_unit_test(findings_are_printed_and_fail_a_strict_run),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
