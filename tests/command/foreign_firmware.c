/*
 * Firmware that was written apart from this project's runs on its own board. Each NAME.bin in the
 * test data's dumps/ has that board in NAME.lua, and what is true of it in NAME.json.
 */
#include "support/command.h"

#include <glob.h>

typedef struct dump {
    const char *stem; /* the path without its extension */
    const json_t *facts;
} dump;

enum { MAX_DUMPS = 32, EDID_SIZE = 128 };

/* The list ends with a NULL stem, and lasts until the program ends. */
static const dump *all_dumps(void)
{
    static dump dumps[MAX_DUMPS + 1];
    if (dumps[0].stem)
        return dumps;
    glob_t found;
    assert_int_equal(glob(format_text("%s/*.json", test_data_path("dumps")), 0, NULL, &found), 0);
    assert_in_range(found.gl_pathc, 3, MAX_DUMPS);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        const char *path = found.gl_pathv[i];
        dumps[i].stem = format_text("%.*s", (int)(strlen(path) - strlen(".json")), path);
        dumps[i].facts = json_load_file(path, 0, NULL);
        assert_non_null(dumps[i].facts);
    }
    globfree(&found);
    return dumps;
}

static const json_t *run_dump(const dump *firmware, const char *video, const char *options)
{
    print_message("%s, video %s\n", firmware->stem, video);
    const char *straps = "";
    const char *pin = NULL;
    const json_t *level = NULL;
    json_object_foreach((json_t *)member(firmware->facts, "straps"), pin, level)
    {
        straps = format_text("%s --at 0s:%s=%d", straps, pin, (int)json_integer_value(level));
    }
    return report_of(run_crtmcu("run '%s.bin' --board '%s.lua' --chip %s --video %s --json %s %s",
                                firmware->stem, firmware->stem, string_at(firmware->facts, "chip"),
                                video, straps, options));
}

static const char *until_picture_on(const dump *firmware)
{
    return format_text("--for 3s --until %lld", integer_at(firmware->facts, "picture_on"));
}

static void each_firmware_reaches_picture_on_without_a_reset(void **state)
{
    (void)state;
    for (const dump *each = all_dumps(); each->stem; each++) {
        const json_t *report =
            run_dump(each, string_at(each->facts, "video"), until_picture_on(each));
        assert_string_equal(string_at(report, "stop"), "until");
        assert_int_equal(integer_at(report, "cpu.pc"), integer_at(each->facts, "picture_on"));
        assert_int_equal(json_array_size(member(report, "resets")), 0);
    }
}

static void no_firmware_reaches_picture_on_without_video(void **state)
{
    (void)state;
    for (const dump *each = all_dumps(); each->stem; each++)
        assert_string_equal(string_at(run_dump(each, "none", until_picture_on(each)), "stop"),
                            "time");
}

/* As hex, and found by its header. */
static const char *edid_in_rom(const dump *firmware)
{
    size_t size = 0;
    const char *rom = read_whole_file(format_text("%s.bin", firmware->stem), &size);
    for (size_t at = 0; at + EDID_SIZE <= size; at++)
        if (memcmp(rom + at, "\x00\xFF\xFF\xFF\xFF\xFF\xFF\x00", 8) == 0)
            return hex_text(rom + at, EDID_SIZE);
    return "no EDID in the ROM";
}

static void firmware_with_ddc_serves_the_edid_in_its_rom(void **state)
{
    (void)state;
    int served = 0;
    for (const dump *each = all_dumps(); each->stem; each++) {
        if (!json_is_true(member(each->facts, "serves_edid")))
            continue;
        const json_t *report = run_dump(each, string_at(each->facts, "video"),
                                        "--for 2s --at '1.5s:i2c=w1@0x50 0 r128'");
        assert_string_equal(string_at(report, "transfers.0.status"), "ok");
        assert_string_equal(string_at(report, "transfers.0.read"), edid_in_rom(each));
        served++;
    }
    assert_true(served >= 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_firmware_reaches_picture_on_without_a_reset),
        cmocka_unit_test(no_firmware_reaches_picture_on_without_video),
        cmocka_unit_test(firmware_with_ddc_serves_the_edid_in_its_rom),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
