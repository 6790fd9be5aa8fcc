/* Debian's own DDC/CI and EDID clients, unmodified, under `crtmcu exec`. */
/* CTest label: slow */
#include "support/command.h"

#include <unistd.h>

static const char *output_of(command_result result)
{
    if (result.status != 0)
        fail_msg("status %d; standard error has \"%s\"", result.status, result.err);
    return result.out;
}

static void ddcutil_works_and_makes_no_mistake(void **state)
{
    const char *out = output_of(run_crtmcu(
        "exec --chip %s --video 1024x768@85 --strict -- sh -ec 'ddcutil detect; "
        "ddcutil capabilities; ddcutil getvcp 12; ddcutil setvcp 10 70; ddcutil dumpvcp ./dump'",
        (const char *)*state));
    assert_contains(out, "Display 1\n");
    assert_contains(out, "VCP version:         2.0");
    assert_contains(out, "Feature: DF (VCP Version)");
    assert_contains(out, "current value =    50, max value =   100");
    assert_contains(read_whole_file(scratch_path("dump"), NULL), "VCP 10    70\n");
}

static void ddcutil_needs_no_root(void **state)
{
    (void)state;
    const char *drop = getuid() == 0 ? "setpriv --reuid=65534 --regid=65534 --clear-groups" : "";
    const char *out = output_of(run_shell(
        "home=$(mktemp -d /tmp/crtmcu-test-XXXXXX) && trap 'rm -r $home' EXIT && cd $home && "
        "cp '" BUILD_DIR "/crtmcu' . && chmod 755 . crtmcu && "
        "HOME=$home %s ./crtmcu exec -- sh -ec 'test $(id -u) != 0; ddcutil getvcp 10'",
        drop));
    assert_contains(out, "current value =    50");
}

static void ddcutil_leaves_the_users_cache_alone(void **state)
{
    (void)state;
    command_result result =
        run_shell("export HOME='%s'; export XDG_CACHE_HOME=$HOME/.cache; mkdir $HOME && '" BUILD_DIR
                  "/crtmcu' exec -- ddcutil capabilities && ! grep -r crtmcu $HOME",
                  scratch_path("home"));
    assert_contains(output_of(result), "Model: crtmcu");
}

static void ddcutil_finds_each_monitor(void **state)
{
    (void)state;
    const char *out = output_of(run_crtmcu("exec --and --chip wt6016 -- ddcutil detect"));
    assert_contains(out, "Display 2\n");
    assert_null(strstr(out, "Display 3"));
}

static void i2c_tools_find_and_read_the_monitor(void **state)
{
    (void)state;
    const char *out = output_of(
        run_crtmcu("exec --strict -- sh -ec 'i2cdetect -l; i2cdetect -y $CRTMCU_BUS; "
                   "i2cdump -y $CRTMCU_BUS 0x50 b; i2ctransfer -y $CRTMCU_BUS w1@0x50 8 r4'"));
    assert_contains(out, "\tcrtmcu ");
    assert_contains(out, "30: -- -- -- -- -- -- -- 37 -- ");
    assert_contains(out, "50: 50 -- ");
    assert_contains(out, "00: 00 ff ff ff ff ff ff 00 0e 54 62 68");
    assert_contains(out, "0x0e 0x54 0x62 0x68\n");
}

static void edid_decode_finds_the_edid_conformant(void **state)
{
    (void)state;
    const char *out =
        output_of(run_crtmcu("exec -- sh -c 'get-edid -i -b $CRTMCU_BUS | edid-decode --check'"));
    assert_contains(out, "Display Product Name: 'crtmcu'");
    assert_contains(out, "EDID conformity: PASS");
}

static void ddccontrol_sets_a_control(void **state)
{
    (void)state;
    const char *out = output_of(
        run_crtmcu("exec -- sh -c 'LC_ALL=C ddccontrol -r 0x10 -w 33 dev:/dev/i2c-$CRTMCU_BUS'"));
    assert_contains(out, "Control 0x10: +/33/100");
}

static void python_reads_through_smbus(void **state)
{
    (void)state;
    const char *out = output_of(run_crtmcu(
        "exec -- /usr/bin/python3 -c 'import os, smbus; "
        "print(smbus.SMBus(int(os.environ[\"CRTMCU_BUS\"])).read_i2c_block_data(0x50, 8, 2))'"));
    assert_string_equal(out, "[14, 84]\n");
}

/* Of the last whole period that began before `until_ns`, in a VCD of one wire. */
static double duty_before(const char *vcd, long long until_ns)
{
    long long time = 0;
    long long rose = 0;
    long long fell = 0;
    double duty = -1;
    for (const char *line = vcd; line && time < until_ns; line = strchr(line, '\n')) {
        line++;
        if (*line == '#')
            time = strtoll(line + 1, NULL, 10);
        if (*line == '0')
            fell = time;
        if (*line == '1' && time > rose) {
            duty = (double)(fell - rose) / (double)(time - rose);
            rose = time;
        }
    }
    return duty;
}

static void setvcp_changes_the_duty_on_the_pin(void **state)
{
    (void)state;
    output_of(run_crtmcu("exec --vcd pwm.vcd --probe DAC0 -- ddcutil setvcp 10 80"));
    const char *vcd = read_whole_file(scratch_path("pwm.vcd"), NULL);
    assert_near(duty_before(vcd, 400000000), 0.5, 0.01);
    assert_near(duty_before(vcd, INT64_MAX), 0.8, 0.01);
}

#define ON_CHIP(chip)                                                                              \
    {                                                                                              \
        "ddcutil_works_on_" chip, ddcutil_works_and_makes_no_mistake, NULL, NULL, chip             \
    }

int main(void)
{
    /* Debian keeps i2c-tools where only root's PATH looks. */
    setenv("PATH", format_text("%s:/usr/sbin", getenv("PATH")), 1);
    const struct CMUnitTest tests[] = {
        ON_CHIP("nt68f62"),
        ON_CHIP("nt6862"),
        ON_CHIP("nt68p61a"),
        ON_CHIP("wt6016"),
        cmocka_unit_test(ddcutil_needs_no_root),
        cmocka_unit_test(ddcutil_leaves_the_users_cache_alone),
        cmocka_unit_test(ddcutil_finds_each_monitor),
        cmocka_unit_test(i2c_tools_find_and_read_the_monitor),
        cmocka_unit_test(edid_decode_finds_the_edid_conformant),
        cmocka_unit_test(ddccontrol_sets_a_control),
        cmocka_unit_test(python_reads_through_smbus),
        cmocka_unit_test(setvcp_changes_the_duty_on_the_pin),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
