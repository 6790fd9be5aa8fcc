/* Code to which nothing known leads: it is dead, or its address is formed in some other way. */
#ifndef DISASM_GAPS_H
#define DISASM_GAPS_H

#include "disasm/code_map.h"

/* Adds the code among the bytes that a trace has left, and marks the tables that point to code. */
void gaps_fill(code_map *map);

#endif
