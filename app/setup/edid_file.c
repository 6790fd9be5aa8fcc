#include "setup/edid_file.h"

#include "common/command.h"
#include "common/files.h"

#include <stdlib.h>
#include <string.h>

enum { BLOCK = 128, AT_EXTENSION_COUNT = 126 };

static void warn(const char *path, const char *fault)
{
    print_warning("%s: %s; it is served as it is", path, fault);
}

static void warn_of_faults(const char *path, const uint8_t *edid, size_t size)
{
    char fault[100];
    if (memcmp(edid, "\x00\xFF\xFF\xFF\xFF\xFF\xFF\x00", 8) != 0) {
        warn(path, "the header is not 00 FF FF FF FF FF FF 00");
    } else if (edid[AT_EXTENSION_COUNT] >= size / BLOCK) {
        snprintf(fault, sizeof fault, "its count of extension blocks is %d, but it has %zu",
                 edid[AT_EXTENSION_COUNT], size / BLOCK - 1);
        warn(path, fault);
    }
    for (size_t block = 0; block < size / BLOCK && block <= edid[AT_EXTENSION_COUNT]; block++) {
        const uint8_t *bytes = edid + block * BLOCK;
        uint8_t expected = 0;
        for (size_t i = 0; i < BLOCK - 1; i++)
            expected = (uint8_t)(expected - bytes[i]);
        snprintf(fault, sizeof fault, "the checksum of block %zu is %02X, expected %02X", block,
                 bytes[BLOCK - 1], expected);
        if (bytes[BLOCK - 1] != expected)
            warn(path, fault);
    }
}

/* A scenario reads its EDID again for each machine. */
static bool is_same_as_last(const uint8_t *edid, size_t size)
{
    static uint8_t last[CRTMCU_LONG_EDID_MAX];
    static size_t last_size;
    bool is_same = size == last_size && memcmp(edid, last, size) == 0;
    memcpy(last, edid, size);
    last_size = size;
    return is_same;
}

bool read_edid_file(const char *path, uint8_t edid[CRTMCU_LONG_EDID_MAX], size_t *size,
                    app_error *error)
{
    file_content file;
    if (!read_file(path, &file, error))
        return false;
    crtmcu_error cause;
    bool parsed = crtmcu_parse_long_edid(path, file.bytes, file.size, edid, size, &cause);
    free(file.bytes);
    if (parsed && !is_same_as_last(edid, *size))
        warn_of_faults(path, edid, *size);
    return parsed || FAIL(error, "%s", cause.message);
}
