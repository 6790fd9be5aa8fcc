/* The programmers through the library alone. tests/command/program.c has whole images and files. */
#include "support/rig.h"

#include <crtmcu/program.h>

#define OPTIONS(...)                                                                               \
    (&(crtmcu_program_options){.size = sizeof(crtmcu_program_options), __VA_ARGS__})

static uint8_t rom[0x8000];

static crtmcu *blank(const char *chip)
{
    memset(rom, 0xFF, sizeof rom);
    return new_machine((crtmcu_options){.chip = chip});
}

static void every_otp_variant_is_burnt_by_its_own_pinout(void **state)
{
    (void)state;
    int burnt = 0;
    const crtmcu_chip *chip = NULL;
    for (size_t i = 0; (chip = crtmcu_chip_at(i)); i++) {
        if (!chip->rom_kind || strcmp(chip->rom_kind, "OTP") != 0)
            continue;
        crtmcu *machine = blank(chip->name);
        rom[0] = 0x12;
        rom[chip->rom_size - 1] = 0x34;
        assert_true(
            crtmcu_program(machine, OPTIONS(.rom = rom, .rom_size = chip->rom_size), NULL, NULL));
        assert_int_equal(peek_word(machine, (uint16_t)chip->rom_base), 0xFF12);
        assert_int_equal(peek_word(machine, 0xFFFE), 0x34FF);
        burnt++;
    }
    assert_true(burnt >= 2);
}

static void failed_verify_names_the_byte(void **state)
{
    (void)state;
    crtmcu *machine = blank("nt68p61a");
    crtmcu_verify_result verify = {.size = sizeof verify};
    crtmcu_error error;
    rom[2] = 0x5A;
    assert_false(crtmcu_program(machine, OPTIONS(.rom = rom, .rom_size = 0x6000, .pulse = 50 * US),
                                &verify, &error));
    assert_true(verify.failed);
    assert_int_equal(verify.address, 0xA002);
    assert_int_equal(verify.wanted, 0x5A);
    assert_int_equal(verify.read, 0xFF);
    assert_contains(error.message, "bits stayed at 1");
}

static bool stop_at_a_tenth(void *user, double done)
{
    (void)user;
    return done < 0.1;
}

static void progress_callback_can_stop_programming(void **state)
{
    (void)state;
    crtmcu *machine = blank("nt6862");
    crtmcu_error error;
    rom[0x800] = rom[0x1000] = 0;
    assert_false(crtmcu_program(
        machine, OPTIONS(.rom = rom, .rom_size = 0x8000, .progress = stop_at_a_tenth), NULL,
        &error));
    assert_contains(error.message, "interrupted");
    assert_int_equal(crtmcu_peek(machine, 0x8800), 0x00);
    assert_int_equal(crtmcu_peek(machine, 0x9000), 0xFF);
}

static void what_does_not_suit_the_chip_is_refused_before_it_runs(void **state)
{
    (void)state;
    const struct {
        const char *chip;
        const crtmcu_program_options *options;
        const char *message;
    } cases[] = {
        {"wt6016", OPTIONS(.rom = NULL), "cannot be programmed"},
        {"nt6862", NULL, "needs its size"},
        {"nt6862", OPTIONS(.rom = rom, .rom_size = 100), "has 100 bytes"},
        {"nt6862", OPTIONS(.pulse = -1), "up to 1 s"},
        {"nt68f62", OPTIONS(.secure = true), "no security byte"},
        {"nt68f62", OPTIONS(.rom = NULL), "crtmcu_load_boot_rom"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        crtmcu *machine = blank(cases[i].chip);
        crtmcu_error error;
        assert_false(crtmcu_program(machine, cases[i].options, NULL, &error));
        assert_contains(error.message, cases[i].message);
        assert_int_equal(crtmcu_now(machine), 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_otp_variant_is_burnt_by_its_own_pinout),
        cmocka_unit_test(failed_verify_names_the_byte),
        cmocka_unit_test(progress_callback_can_stop_programming),
        cmocka_unit_test(what_does_not_suit_the_chip_is_refused_before_it_runs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
