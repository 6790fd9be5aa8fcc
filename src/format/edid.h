/* EDID files: binary, hex text, or a tool's output with the bytes in it. */
#ifndef FORMAT_EDID_H
#define FORMAT_EDID_H

#include "format/source.h"
#include "sim/error.h"

enum { EDID_BLOCK = 128, EDID_SEGMENT = 256, EDID_MAX = 512 };

#define EDID_HEADER "\x00\xFF\xFF\xFF\xFF\xFF\xFF\x00"
enum { EDID_HEADER_SIZE = 8, EDID_AT_EXTENSION_COUNT = 126 };

/* For messages. */
#define EDID_SIZES "128, 256, 384 or 512"

bool edid_is_valid_size(size_t size);

/* A reader that runs past the end of the EEPROM gets the EDID again. This gives the size of one. */
size_t edid_size_without_repeats(const uint8_t *bytes, size_t size);

/* Gives one to four blocks. The content is not judged: a faulty EDID is a fair thing to serve. */
bool edid_parse(const source *file, uint8_t edid[EDID_MAX], size_t *size, crtmcu_error *error);

#endif
