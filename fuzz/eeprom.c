/* EEPROM dumps. What is written back must load again, as the same bytes. */
#include "support/fuzz.h"

#include <crtmcu/board.h>

enum { SIZE = 128 };

typedef struct output {
    char *bytes;
    size_t size;
} output;

static void take_piece(void *user, const char *text, size_t size)
{
    output *self = user;
    self->bytes = realloc(self->bytes, self->size + size + 1);
    REQUIRE(self->bytes);
    memcpy(self->bytes + self->size, text, size);
    self->size += size;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    uint8_t memory[SIZE];
    crtmcu_part part = {.name = "eeprom", .memory = memory, .memory_size = SIZE};
    crtmcu_error error = {""};
    if (!crtmcu_load_eeprom(&part, "input", bytes, size, &error)) {
        REQUIRE(strstr(error.message, "input"));
        return 0;
    }
    memory[size % SIZE] ^= 0x81;
    uint8_t wanted[SIZE];
    memcpy(wanted, memory, SIZE);
    output written = {0};
    REQUIRE(crtmcu_save_eeprom(&part, "input", bytes, size, take_piece, &written, &error));
    REQUIRE(crtmcu_load_eeprom(&part, "output", written.bytes, written.size, &error));
    REQUIRE(memcmp(memory, wanted, SIZE) == 0);
    free(written.bytes);
    return 0;
}
