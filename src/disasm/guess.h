/* Which register family an image was written for, judged by the code that can be traced. */
#ifndef DISASM_GUESS_H
#define DISASM_GUESS_H

#include "disasm/code_map.h"

/* Traces the map anew for each family, and reports them with the best first. */
void guess_family(code_map *map, const crtmcu_dump *dump, crtmcu_fit_callback *callback,
                  void *user);

#endif
