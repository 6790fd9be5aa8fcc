/* crtmcu chips */
#include "cmd/commands.h"

#include <stdio.h>

static void print_memory(const char *kind, uint32_t base, uint32_t size)
{
    char text[40] = "-";
    if (size)
        snprintf(text, sizeof text, "%u%s%s%s at $%04X", size % 1024 ? size : size / 1024,
                 size % 1024 ? " bytes" : "K", *kind ? " " : "", kind, base);
    printf("%-21s", text);
}

exit_status chips_command(int argc, char **argv, app_error *error)
{
    if (argc == 2 && is_help_flag(argv[1])) {
        puts("Usage: crtmcu chips\n\nLists the names that --chip takes, with their memory.\n\n"
             "Example:\n  crtmcu chips | grep OTP");
        return STATUS_SUCCESS;
    }
    if (argc > 1) {
        set_error(error, "chips takes no arguments, and was given \"%s\"", argv[1]);
        return STATUS_BAD_INPUT;
    }
    printf("%-14s%-21s%-21s%s\n", "NAME", "PROGRAM", "RAM", "PINS");
    for (size_t i = 0; crtmcu_chip_at(i); i++) {
        const crtmcu_chip *chip = crtmcu_chip_at(i);
        printf("%-14s", chip->name);
        print_memory(chip->rom_kind, chip->rom_base, chip->rom_size);
        print_memory("", chip->ram_base, chip->ram_size);
        printf("%u\n", chip->package_pins);
    }
    return STATUS_SUCCESS;
}
