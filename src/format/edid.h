/* EDID files: binary, hex text, or a tool's output with the bytes in it. */
#ifndef FORMAT_EDID_H
#define FORMAT_EDID_H

#include "format/source.h"
#include "sim/error.h"

enum { EDID_BLOCK = 128, EDID_MAX = 256 };

/* Gives 128 or 256 bytes. The content is not judged: a faulty EDID is a fair thing to serve. */
bool edid_parse(const source *file, uint8_t edid[EDID_MAX], size_t *size, crtmcu_error *error);

#endif
