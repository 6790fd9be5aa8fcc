/* The boot ROM and the kit's examples, under each choice of the readings and under mixtures. */
/* CTest label: slow */
#include "support/command.h"

enum { MIXTURES = 6, MAX_TRIALS = 64, IMAGE_SIZE = 0x4000 };

/* Fills in values for --reading: each choice but the defaults, and then the mixtures. */
static size_t list_trials(const char *chip, const char *trials[MAX_TRIALS])
{
    const json_t *rows =
        member(report_of(run_crtmcu("readings --chip %s --json", chip)), "readings");
    size_t count = 0;
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *row = json_array_get(rows, i);
        const json_t *choices = member(row, "choices");
        for (size_t c = 1; c < json_array_size(choices); c++) {
            assert_true(count < MAX_TRIALS - MIXTURES);
            trials[count++] = format_text("%s=%s", string_at(row, "id"),
                                          json_string_value(json_array_get(choices, c)));
        }
    }
    assert_true(count > 0);
    for (int seed = 1; seed <= MIXTURES; seed++)
        trials[count++] = format_text("mix=%d", seed);
    return count;
}

/* `crtmcu program` verifies what it has written, through the boot ROM too. */
static void boot_rom_flashes_over_either_channel_under_every_reading(void **state)
{
    (void)state;
    static uint8_t image[IMAGE_SIZE];
    unsigned seed = 1;
    for (size_t i = 0; i < sizeof image; i++)
        image[i] = (uint8_t)((seed = seed * 1103515245U + 12345U) >> 16);
    image[IMAGE_SIZE - 3] = 0xC0; /* The reset vector points into the image. */
    scratch_file("fw.bin", image, sizeof image);
    const char *trials[MAX_TRIALS];
    size_t count = list_trials("nt68f62", trials);
    for (size_t i = 0; i < count; i++) {
        remove(scratch_path("part.hex"));
        command_result result = run_crtmcu(
            "program fw.bin --chip nt68f62 --part part.hex --ddc-channel %zu --reading %s", i % 2,
            trials[i]);
        if (result.status != 0)
            fail_msg("under %s: %s", trials[i], result.err);
    }
}

static void check_example(const char *chip, const char *example)
{
    const char *folder = format_text("%s-%s", chip, example);
    assert_int_equal(run_crtmcu("new %s --chip %s --example %s", folder, chip, example).status, 0);
    assert_int_equal(run_shell("MAKEFLAGS= make -C '%s'", scratch_path(folder)).status, 0);
    const char *trials[MAX_TRIALS];
    size_t count = list_trials(chip, trials);
    for (size_t i = 0; i < count; i++) {
        command_result result = run_crtmcu(
            "test %s/test.lua --image %s/firmware.bin --board %s/board.lua --chip %s --reading %s",
            folder, folder, folder, chip, trials[i]);
        if (result.status != 0)
            fail_msg("%s under %s: %s%s", folder, trials[i], result.out, result.err);
    }
}

static void examples_pass_under_every_reading(void **state)
{
    (void)state;
    static const char *const chips[] = {"nt68f62", "nt68p61a", "wt6016"};
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        check_example(chips[i], "blink");
        check_example(chips[i], "dimmer");
    }
    check_example("nt68f62", "edid");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(boot_rom_flashes_over_either_channel_under_every_reading),
        cmocka_unit_test(examples_pass_under_every_reading),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
