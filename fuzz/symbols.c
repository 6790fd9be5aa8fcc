/* Symbol files, and then the look-ups. */
#include "support/fuzz.h"

#include <stdio.h>

static void look_up(const crtmcu *machine, uint16_t address)
{
    unsigned number = 0;
    uint16_t found = 0;
    const char *name = crtmcu_symbol_at(machine, address, &number);
    if (name) {
        REQUIRE(number <= address);
        crtmcu_parse_address(machine, name, &found, &(crtmcu_error){""});
    }
    const char *file = crtmcu_source_at(machine, address, &number);
    if (file) {
        char place[300];
        snprintf(place, sizeof place, "%s:%u", file, number);
        crtmcu_parse_address(machine, place, &found, &(crtmcu_error){""});
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    static const uint16_t addresses[] = {0, 0x80, 0x8000, 0xC000, 0xC003, 0xF000, 0xF020, 0xFFFF};
    static const char *const names[] = {"main", "reset", "main.c:3", "a.s:0", ":", "a::b"};
    crtmcu *machine = fuzz_machine("nt68f62");
    crtmcu_error error = {""};
    if (!crtmcu_load_symbols(machine, "input", bytes, size, &error))
        REQUIRE(strstr(error.message, "input"));
    for (size_t i = 0; i < COUNT_OF(addresses); i++)
        look_up(machine, addresses[i]);
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        uint16_t address = 0;
        if (crtmcu_parse_address(machine, names[i], &address, &error))
            look_up(machine, address);
    }
    crtmcu_free(machine);
    return 0;
}
