/* Jump tables in ROM whose index the code itself bounds, so that their length is no guess. */
#ifndef DISASM_JUMP_TABLE_H
#define DISASM_JUMP_TABLE_H

#include "disasm/code_map.h"

/* Adds the targets if `bound` is AND #mask, or a comparison and BCS, ahead of such a dispatch. */
void jump_table_follow(code_map *map, const instruction *bound);

#endif
