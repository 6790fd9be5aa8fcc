/* crtmcu new: every example builds and passes its own scenario, away from the checkout. */
#include "support/command.h"

static command_result make_in(const char *folder, const char *target)
{
    return run_shell("MAKEFLAGS= make -C '%s' %s", scratch_path(folder), target);
}

static void every_example_passes_on_every_chip_that_it_is_for(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"nt68f62", "blink"},   {"nt6862u-16k", "blink"}, {"nt68p61a", "blink"},
        {"nt6861-4k", "blink"}, {"wt6016", "blink"},      {"nt6862", "dimmer"},
        {"nt6861", "dimmer"},   {"wt6016u", "dimmer"},    {"nt68f62", "edid"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *folder = format_text("%s %s", cases[i][0], cases[i][1]);
        assert_int_equal(
            run_crtmcu("new '%s' --chip %s --example %s", folder, cases[i][0], cases[i][1]).status,
            0);
        command_result result = make_in(folder, "test");
        if (result.status != 0 || *result.err)
            fail_msg("%s: %s%s", folder, result.out, result.err);
    }
}

static void image_fills_the_part_and_a_broken_firmware_fails_its_scenario(void **state)
{
    (void)state;
    assert_int_equal(run_crtmcu("new plain --chip NT68P61A").status, 0);
    assert_int_equal(make_in("plain", "").status, 0);
    size_t size = 0;
    read_whole_file(scratch_path("plain/firmware.bin"), &size);
    assert_int_equal(size, 24 * 1024);
    run_shell("cd '%s' && sed -i s/250/125/ main.c && rm -r build", scratch_path("plain"));
    command_result result = make_in("plain", "test");
    assert_int_not_equal(result.status, 0);
    assert_contains(result.out, "the frequency");
}

static void bad_usage_makes_nothing_and_harms_nothing(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"--chip nt68f62", "needs a folder"},
        {"none", "needs a folder and a chip"},
        {"none --chip z80", "no chip \"z80\""},
        {"none --chip 6502", "no kit"},
        {"none --chip wt6016 --example edid", "not for the WT6016"},
        {"none --chip wt6016 --example tetris", "no example \"tetris\""},
        {"none/deeper --chip wt6016", "cannot make none/deeper"},
        {"taken --chip wt6016", "taken is not empty"},
        {"taken/main.c --chip wt6016", "Not a directory"},
    };
    run_shell("mkdir '%s'", scratch_path("taken"));
    scratch_file("taken/main.c", "mine", 4);
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_refused(run_crtmcu("new %s", cases[i][0]), cases[i][1]);
    assert_refused(run_shell("trap '' XFSZ; ulimit -f 2; '" BUILD_DIR
                             "/crtmcu' new '%s' --chip wt6016",
                             scratch_path("none")),
                   "File too large");
    assert_int_not_equal(run_shell("ls '%s'", scratch_path("none")).status, 0);
    assert_string_equal(run_shell("cat '%s'/*", scratch_path("taken")).out, "mine");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_example_passes_on_every_chip_that_it_is_for),
        cmocka_unit_test(image_fills_the_part_and_a_broken_firmware_fails_its_scenario),
        cmocka_unit_test(bad_usage_makes_nothing_and_harms_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
