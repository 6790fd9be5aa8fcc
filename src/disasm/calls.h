/* Subroutines that take their return address: to read data after the JSR, or never to return. */
#ifndef DISASM_CALLS_H
#define DISASM_CALLS_H

#include "disasm/evaluator.h"

enum { MAX_CALL_EXITS = 64 };

typedef struct call_exits {
    partial_address to[MAX_CALL_EXITS];
    size_t count;
} call_exits;

/* Whether the subroutine may use what its caller has on the stack. */
bool takes_return_address(code_map *map, uint16_t subroutine);

/* Runs such a subroutine from one of its calls, both ways at each branch that is not decided. */
void find_call_exits(code_map *map, const instruction *call, call_exits *exits);

#endif
