#include "setup/reset_vector.h"

#include <stdio.h>

enum { RESET_VECTOR = 0xFFFC, PADDING_RUN = 16, UPPER_HALF = 0x8000, BOOT_ROM = 0x7800 };

/* $FF is an undefined opcode. A lone $00 is a BRK, but a run of them is padding. */
static bool is_padding(crtmcu *machine, uint16_t address)
{
    unsigned zeros = 0;
    while (zeros < PADDING_RUN && crtmcu_peek(machine, (uint16_t)(address + zeros)) == 0x00)
        zeros++;
    return zeros == PADDING_RUN || crtmcu_peek(machine, address) == 0xFF;
}

/* Under some readings the ROM answers at lower addresses too. */
static bool mirrors_rom(crtmcu *machine, uint16_t address)
{
    enum { MIRROR_STEP = 0x1000 };
    uint32_t base = crtmcu_chip_of(machine)->rom_base;
    for (uint32_t other = address; other <= UINT16_MAX - PADDING_RUN; other += MIRROR_STEP) {
        unsigned same = 0;
        while (other >= base && same < PADDING_RUN &&
               crtmcu_peek(machine, (uint16_t)(other + same)) ==
                   crtmcu_peek(machine, (uint16_t)(address + same)))
            same++;
        if (same == PADDING_RUN)
            return true;
    }
    return false;
}

bool check_reset_vector(crtmcu *machine, const options *given, bool only_warns, app_error *error)
{
    uint16_t origin = 0;
    if (crtmcu_guessed_origin(machine, &origin))
        options_warn(given,
                     "%.250s has no gap before its vectors, so its code is taken to be one block "
                     "at $%04X; to be sure, fill the gap (in xa: .dsb $fffa-*,0)",
                     given->image, origin);
    if (!given->image || option_value(given, OPTION_START) || option_value(given, OPTION_LOAD))
        return true;
    const crtmcu_chip *chip = crtmcu_chip_of(machine);
    uint16_t reset = (uint16_t)(crtmcu_peek(machine, RESET_VECTOR) |
                                crtmcu_peek(machine, RESET_VECTOR + 1) << 8);
    bool is_in_boot_rom =
        option_value(given, OPTION_BOOT_ROM) && reset >= BOOT_ROM && reset < UPPER_HALF;
    bool is_in_rom = !chip->rom_size || reset >= chip->rom_base || is_in_boot_rom ||
                     (!is_padding(machine, reset) && mirrors_rom(machine, reset));
    if (is_in_rom && reset != UINT16_MAX && !is_padding(machine, reset))
        return true;
    char fault[400];
    snprintf(fault, sizeof fault, "%.250s: the reset vector, $%04X, points %s", given->image, reset,
             is_in_rom ? "at no code in the file" : "outside the ROM");
    if (only_warns || !chip->rom_size || option_value(given, OPTION_LOAD_AT)) {
        options_warn(given, "%s", fault);
        return true;
    }
    return FAIL(error,
                "%s, so this may not be firmware for the %s. An image must reach up to its vectors "
                "at $FFFA, with any gap filled. To take it all the same, give --load-at (0 for "
                "records), or run it with --start",
                fault, chip->title);
}

void warn_of_reset_vector(crtmcu *machine, const options *given)
{
    app_error unused;
    if (crtmcu_chip_of(machine)->rom_size)
        check_reset_vector(machine, given, true, &unused);
}
