/* The graphics card and the connectors that clients find in /sys. */
#include "support/command.h"

#define CONNECTOR "/sys/class/drm/card0-VGA-"

/* It runs with the preloaded libraries, and then without them, as a static program does. */
static void assert_script_prints(const char *options, const char *script, const char *expected)
{
    scratch_file("look.sh", script, strlen(script));
    command_result result =
        run_crtmcu("exec %s -- sh -ec 'sh -e look.sh; env -u LD_PRELOAD sh -e look.sh'", options);
    assert_string_equal(result.err, "");
    assert_string_equal(result.out, format_text("%s%s", expected, expected));
}

static void each_monitor_has_a_connector_on_a_display_device(void **state)
{
    (void)state;
    assert_script_prints("--and",
                         "set $CRTMCU_BUSES; ls /sys/class/drm\n"
                         "cat " CONNECTOR "2/status " CONNECTOR "2/device/device/class\n"
                         "cat /sys/class/i2c-dev/i2c-$2/device/../class\n"
                         "test $(ls " CONNECTOR "1/ddc/i2c-dev) = i2c-$1\n"
                         "test $(ls " CONNECTOR "2/ddc/i2c-dev) = i2c-$2\n",
                         "card0\ncard0-VGA-1\ncard0-VGA-2\nconnected\n0x030000\n0x030000\n");
}

static void a_connector_has_its_monitors_whole_edid(void **state)
{
    (void)state;
    uint8_t edid[512] = {0x00, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x00, [18] = 1, 3, [126] = 3};
    for (size_t i = 128; i < sizeof edid; i++)
        edid[i] = i % 128 == 127 ? 0 : (uint8_t)(i / 3);
    for (size_t i = 0; i < sizeof edid; i++)
        if (i % 128 != 127)
            edid[i | 127] = (uint8_t)(edid[i | 127] - edid[i]);
    scratch_file("edid.bin", edid, sizeof edid);
    assert_script_prints("--and --edid edid.bin",
                         "wc -c <" CONNECTOR "1/edid; cmp edid.bin " CONNECTOR "2/edid\n", "128\n");
}

static void a_silent_monitor_has_an_empty_edid(void **state)
{
    (void)state;
    assert_script_prints("--at 0s:SCL=0", "wc -c <" CONNECTOR "1/edid\n", "0\n");
}

static void reading_the_edid_for_sysfs_leaves_no_trace(void **state)
{
    (void)state;
    command_result result = run_crtmcu("exec --log - --vcd scl.vcd --probe SCL -- true");
    assert_string_equal(result.err, "");
    const char *vcd = read_whole_file(scratch_path("scl.vcd"), NULL);
    assert_contains(vcd, "\n1");
    assert_null(strstr(vcd, "\n0"));
}

static void loading_i2c_dev_succeeds(void **state)
{
    (void)state;
    assert_int_equal(run_crtmcu("exec -- modprobe i2c-dev").status, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_monitor_has_a_connector_on_a_display_device),
        cmocka_unit_test(a_connector_has_its_monitors_whole_edid),
        cmocka_unit_test(a_silent_monitor_has_an_empty_edid),
        cmocka_unit_test(reading_the_edid_for_sysfs_leaves_no_trace),
        cmocka_unit_test(loading_i2c_dev_succeeds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
