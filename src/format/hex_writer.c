#include "format/hex_writer.h"

#include <stdio.h>
#include <string.h>

enum { RECORD_BYTES = 32 };

void hex_write_data(uint16_t address, const uint8_t *bytes, size_t size,
                    crtmcu_text_callback *write, void *user)
{
    for (size_t done = 0; done < size; done += RECORD_BYTES) {
        size_t count = size - done < RECORD_BYTES ? size - done : RECORD_BYTES;
        size_t at = address + done;
        uint8_t record[RECORD_BYTES + 5] = {(uint8_t)count, (uint8_t)(at >> 8), (uint8_t)at};
        memcpy(record + 4, bytes + done, count);
        for (size_t i = 0; i < count + 4; i++)
            record[count + 4] -= record[i];
        char line[2 * sizeof record + 2] = ":";
        for (size_t i = 0; i < count + 5; i++)
            snprintf(line + 1 + 2 * i, 3, "%02X", record[i]);
        line[2 * (count + 5) + 1] = '\n';
        write(user, line, 2 * (count + 5) + 2);
    }
}

void hex_write_end(crtmcu_text_callback *write, void *user)
{
    static const char end[] = ":00000001FF\n";
    write(user, end, strlen(end));
}
