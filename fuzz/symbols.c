/* Symbol files, and then the look-ups. */
#include "support/fuzz.h"

#include <crtmcu/debug.h>
#include <stdio.h>

typedef struct file_bytes {
    const uint8_t *bytes;
    size_t size;
} file_bytes;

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

/* The input is its own C source, so that a seed can hold both. */
static const void *give_source(void *user, const char *file, size_t *size)
{
    const file_bytes *input = user;
    (void)file;
    *size = input->size;
    return input->bytes;
}

/* The code is that of the seed: jsr pusha; lda #1; jsr pusha; rts; then a pusha for sp at $80. */
static void list_locals(crtmcu *machine, file_bytes input)
{
    static const uint8_t code[] = {0x20, 0x09, 0xC0, 0xA9, 0x01, 0x20, 0x09, 0xC0,
                                   0x60, 0xA0, 0x00, 0xC6, 0x80, 0x91, 0x80, 0x60};
    crtmcu_load_image(machine, "code", code, sizeof code, 0xC000, NULL);
    crtmcu_symbols_mismatch(machine);
    crtmcu_load_sources(machine, give_source, &input, NULL);
    crtmcu_debugger *debugger = crtmcu_debugger_new(machine, NULL);
    REQUIRE(debugger);
    crtmcu_debugger_move(debugger, CRTMCU_MOVE_INSTRUCTION, false, CRTMCU_MS);
    crtmcu_debugger_assign(debugger, "pc", 0xC000, NULL);
    crtmcu_debugger_select_frame(debugger, 0);
    for (int step = 0; step < 7; step++) {
        const crtmcu_local *each = NULL;
        for (size_t i = 0; i < 8 && (each = crtmcu_debugger_local_at(debugger, step % 5 > 0, i));
             i++) {
            REQUIRE(each->value || each->why_unknown);
            crtmcu_debugger_evaluate(debugger, each->name, NULL);
        }
        crtmcu_debugger_move(debugger, CRTMCU_MOVE_INSTRUCTION, false, CRTMCU_MS);
    }
    crtmcu_debugger_free(debugger);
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
    unsigned line = 0;
    if (crtmcu_source_at(machine, 0xC000, &line))
        list_locals(machine, (file_bytes){bytes, size});
    crtmcu_free(machine);
    return 0;
}
