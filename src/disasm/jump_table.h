/* The targets of indirect jumps, and the tables in ROM that hold them. */
#ifndef DISASM_JUMP_TABLE_H
#define DISASM_JUMP_TABLE_H

#include "disasm/evaluator.h"

/* Adds what the address can be: one constant, or each entry of a table. */
void jump_table_follow(code_map *map, const partial_address *address);

/* Evaluates the blocks that are new, up to the first that adds code. False if none does. */
bool jump_tables_search(code_map *map);

#endif
