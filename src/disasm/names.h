/* Names for subroutines, from what they do. Each is a guess; docs/disasm.md has the rules. */
#ifndef DISASM_NAMES_H
#define DISASM_NAMES_H

#include "disasm/code_map.h"

enum { LONGEST_NAME = 23 };

/* Several addresses may get the same name. */
typedef void name_callback(void *user, uint16_t address, const char *name);

/* False if memory is short. */
bool name_subroutines(const code_map *map, name_callback *callback, void *user);

#endif
