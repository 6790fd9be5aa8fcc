/* What one instruction does to cc65's stack pointer, as far as that can be told without a run. */
#ifndef DEBUGGER_C_STACK_STEP_H
#define DEBUGGER_C_STACK_STEP_H

#include "cpu/isa/opcodes.h"

typedef enum term_kind {
    TERM_UNKNOWN,
    TERM_NUMBER,
    TERM_FROM_POINTER /* the number is added to the stack pointer's present low byte */
} term_kind;

/* `constant` plus `ys` times the value that Y had when the routine was entered. */
typedef struct term {
    term_kind kind;
    int constant;
    int ys;
} term;

enum { TERM_A, TERM_X, TERM_Y, NOT_KNOWN = -1 };

typedef struct known_state {
    term registers[3];
    int carry;  /* 0, 1 or NOT_KNOWN */
    int pushed; /* bytes on the CPU's own stack since the routine was entered, or NOT_KNOWN */
} known_state;

static inline term term_of(int constant)
{
    return (term){TERM_NUMBER, constant, 0};
}

static inline bool terms_equal(term a, term b)
{
    return a.kind == b.kind && a.constant == b.constant && a.ys == b.ys;
}

/* Puts a value for Y into a term. */
term term_with_y(term general, term y);

/* Keeps in `self` only what holds in `other` too. True if that changed it. */
bool known_state_meet(known_state *self, const known_state *other);

/* Runs an instruction that is no call. Gives what it adds to the stack pointer at `pointer`. */
term known_state_step(known_state *self, const opcode_info *op, unsigned operand, unsigned pointer);

#endif
