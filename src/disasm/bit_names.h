/* What an immediate value means to the register that it is stored to or tested against. */
#ifndef DISASM_BIT_NAMES_H
#define DISASM_BIT_NAMES_H

#include "disasm/code_map.h"

enum { BIT_NAMES_SIZE = 160 };

/*
 * Writes "IRQ2: CLRADC CLRV", or nothing. `before` is the instruction that falls through to `at`,
 * or is zeroed.
 */
void name_bits(const code_map *map, const instruction *before, const instruction *at,
               char text[BIT_NAMES_SIZE]);

#endif
