/* examples/monitor/brightness.c, on the library with the reference firmware and on one without. */
#include "support/test.h"

#define EXAMPLE "'" BUILD_DIR "/tests/example_brightness"

static void assert_picture_brightens(command_result result)
{
    assert_int_equal(result.status, 0);
    assert_contains(result.out, "At brightness 20 ");
    assert_contains(result.out, "At brightness 80 ");
    char *rest = NULL;
    long dim = strtol(strstr(result.out, " is ") + 4, &rest, 10);
    long bright = strtol(strstr(rest, " is ") + 4, NULL, 10);
    /* Over this range black moves by 36% of 255, less what the margins and clipping take. */
    assert_in_range(bright - dim, 46, 92);
}

static void brightness_over_ddc_ci_reaches_the_pixels(void **state)
{
    (void)state;
    assert_picture_brightens(run_shell(EXAMPLE "'"));
}

static void without_cc65_the_caller_brings_the_firmware(void **state)
{
    (void)state;
    command_result refused = run_shell(EXAMPLE "_bare'");
    assert_int_equal(refused.status, 1);
    assert_contains(refused.err, "built without the reference firmware");
    assert_picture_brightens(run_shell(EXAMPLE "_bare' '" BUILD_DIR "/firmware/nt6862.bin'"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(brightness_over_ddc_ci_reaches_the_pixels),
        cmocka_unit_test(without_cc65_the_caller_brings_the_firmware),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
