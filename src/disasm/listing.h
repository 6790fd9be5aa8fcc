/* Source that ca65 and ld65 turn back into the image. */
#ifndef DISASM_LISTING_H
#define DISASM_LISTING_H

#include "disasm/labels.h"

/* `source_name` may be NULL. False if memory is short. */
bool listing_write(const code_map *map, const labels *names, const char *source_name,
                   crtmcu_text_callback *callback, void *user);

#endif
