/* The sizes and stack slots of a C function's variables, from the gaps between their offsets. */
#ifndef DEBUGGER_FRAME_LAYOUT_H
#define DEBUGGER_FRAME_LAYOUT_H

#include "format/c_symbols.h"

enum { NO_SLOT = INT16_MIN - 1 };

typedef struct frame_slot {
    bool is_parameter;
    c_type type; /* The source's kind is dropped if its size contradicts the debug file. */
    int offset;  /* on the stack, or NO_SLOT. A register variable keeps the caller's value there. */
} frame_slot;

/*
 * Fills in a slot for each variable. `entry_push` is as in c_stack.h. `arguments` is the size of
 * all arguments, or -1 if the code does not show it.
 */
void frame_layout(const c_function *function, int entry_push, int arguments, frame_slot *slots);

#endif
