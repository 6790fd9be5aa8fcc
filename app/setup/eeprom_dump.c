#include "setup/eeprom_dump.h"

#include <crtmcu/board.h>
#include <stdlib.h>

enum { SMALLEST_EEPROM = 128, LARGEST_EEPROM = 65536 };

bool eeprom_dump_decode(const char *name, const file_content *file, file_content *memory,
                        app_error *error)
{
    crtmcu_part part = {.name = "eeprom", .kind = "eeprom", .memory = malloc(LARGEST_EEPROM)};
    crtmcu_error cause = {"out of memory"};
    for (size_t size = SMALLEST_EEPROM; part.memory && size <= LARGEST_EEPROM; size *= 2) {
        part.memory_size = size;
        if (crtmcu_load_eeprom(&part, name, file->bytes, file->size, &cause)) {
            *memory = (file_content){part.memory, size};
            return true;
        }
    }
    free(part.memory);
    return FAIL(error, "%s", cause.message);
}
