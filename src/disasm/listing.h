/* Source that ca65 and ld65 turn back into the image. */
#ifndef DISASM_LISTING_H
#define DISASM_LISTING_H

#include "disasm/labels.h"

/* `source_name` may be NULL. */
void listing_write(const code_map *map, const labels *names, const char *source_name,
                   crtmcu_text_callback *callback, void *user);

#endif
