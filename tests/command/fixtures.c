/* What users have stored with a release opens whole in every later one. */
#include "support/command.h"

#define VERSION_1 SOURCE_DIR "/tests/fixtures/version-1/"

/* As ddcutil reads it, for a brightness of 70 out of 100. */
#define BRIGHTNESS_70 "6E88020010000064004686"

static const char *const chips[] = {"nt68f62", "nt68p61a", "wt6016"};

static unsigned sum_of_hex(const char *hex)
{
    unsigned sum = 0;
    for (; *hex; hex += 2)
        sum += (unsigned)strtoul((char[]){hex[0], hex[1], '\0'}, NULL, 16);
    return sum;
}

static void version_1_snapshots_go_on_from_the_middle_of_a_transfer(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        const json_t *report =
            report_of(run_crtmcu("run --load '" VERSION_1 "%s.snap' --for 0s --json", chips[i]));
        assert_string_equal(string_at(report, "chip"), chips[i]);
        assert_string_equal(string_at(report, "transfers.0.status"), "unfinished");
        assert_in_range(strlen(string_at(report, "transfers.0.read")) / 2, 20, 100);

        report = report_of(
            run_crtmcu("run --load '" VERSION_1 "%s.snap' --for 1s --json --strict", chips[i]));
        const char *edid = string_at(report, "transfers.0.read");
        assert_int_equal(strlen(edid) / 2, 128);
        assert_memory_equal(edid, "00FFFFFFFFFFFF00", 16);
        assert_int_equal(sum_of_hex(edid) % 256, 0);
        assert_string_equal(string_at(report, "transfers.2.read"), BRIGHTNESS_70);
        assert_int_equal(integer_at(report, "parts.mute.value"), 0);
        assert_int_equal(json_array_size(member(report, "resets")), 0);
        assert_near(integer_at(report, "time_ns"), 1405000000, 2000);
    }
}

static void a_version_1_snapshot_is_saved_again_as_version_2_and_runs_the_same(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        const char *direct =
            run_crtmcu("run --load '" VERSION_1 "%s.snap' --for 120ms --json", chips[i]).out;
        report_of(run_crtmcu("run --load '" VERSION_1 "%s.snap' --for 0s --json --save new.snap",
                             chips[i]));
        size_t size = 0;
        assert_memory_equal(read_whole_file(scratch_path("new.snap"), &size) + 16, "\2\0\0\0", 4);
        assert_contains(direct, BRIGHTNESS_70);
        assert_string_equal(run_crtmcu("run --load new.snap --for 120ms --json").out, direct);
    }
}

static void a_version_1_snapshot_keeps_its_lua_device(void **state)
{
    (void)state;
    const json_t *report = report_of(run_crtmcu("run --load '" VERSION_1 "device.snap' --json"));
    assert_string_equal(string_at(report, "transfers.0.read"), "010203");
    assert_string_equal(string_at(report, "transfers.1.read"), "0405");
}

static void a_version_1_snapshot_of_the_bare_cpu_counts_on(void **state)
{
    (void)state;
    const json_t *report =
        report_of(run_crtmcu("run --load '" VERSION_1 "6502.snap' --for 80cy --json --strict"));
    /* A pass of INC $00 and JMP takes 8 cycles, and 10 were made before the snapshot. */
    assert_memory_equal(string_at(report, "ram.hex"), "14", 2);
}

static void a_version_1_eeprom_gives_its_settings_on_every_chip(void **state)
{
    (void)state;
    size_t size = 0;
    const char *bytes = read_whole_file(VERSION_1 "eeprom.bin", &size);
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        scratch_file("eeprom.bin", bytes, size);
        const json_t *report = report_of(
            run_crtmcu("run --chip %s --eeprom eeprom.bin --video 1024x768@85 --json "
                       "--at '450ms:i2c=w5@0x37 0x51 0x82 1 0x10 0xAC' --at 500ms:i2c=r11@0x37",
                       chips[i]));
        assert_string_equal(string_at(report, "transfers.1.read"), BRIGHTNESS_70);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(version_1_snapshots_go_on_from_the_middle_of_a_transfer),
        cmocka_unit_test(a_version_1_snapshot_is_saved_again_as_version_2_and_runs_the_same),
        cmocka_unit_test(a_version_1_snapshot_keeps_its_lua_device),
        cmocka_unit_test(a_version_1_snapshot_of_the_bare_cpu_counts_on),
        cmocka_unit_test(a_version_1_eeprom_gives_its_settings_on_every_chip),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
