/*
 * How deep cc65's software stack is at each instruction of a C function.
 *
 * The compiler has no frame pointer: it addresses variables from `sp`, which moves with every
 * temporary value, and its debug file does not record those moves. So they are worked out from the
 * code, and from that of every routine that it calls. What cannot be worked out is unknown.
 */
#ifndef DEBUGGER_C_STACK_H
#define DEBUGGER_C_STACK_H

#include "machine/machine.h"

typedef struct c_stack c_stack;

/* `pointer` and `bank` are the addresses of cc65's sp and regbank. NULL if memory is short. */
c_stack *c_stack_new(const crtmcu *machine, uint16_t pointer, uint16_t bank);
void c_stack_free(c_stack *self);

/* Examines a function. The next three functions are about the last one that was examined. */
void c_stack_examine(c_stack *self, const c_function *function);

/* Gives how many bytes the function has pushed, less those popped, when it comes to `pc`. */
bool c_stack_depth_at(const c_stack *self, uint16_t pc, int *depth);

/* Likewise when it has returned. */
bool c_stack_depth_at_exit(const c_stack *self, int *depth);

/*
 * The bytes that the first instruction pushes to complete the arguments: the last argument of a
 * __fastcall__ function, or the count of a variadic one. It is 0 for any other.
 */
int c_stack_entry_push(c_stack *self);

/* Whether the routine's own code, apart from its calls, may change cc65's register variables. */
bool c_stack_changes_bank(c_stack *self, uint16_t routine);

#endif
