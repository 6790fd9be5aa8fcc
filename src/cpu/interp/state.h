/* The private state of the two interpreters. */
#ifndef CPU_INTERP_STATE_H
#define CPU_INTERP_STATE_H

#include "cpu/step.h"

/* It lasts for one step. */
typedef struct exact_state {
    unsigned samples; /* Each bit says whether a cycle sees an interrupt; bit 7 is the first. */
    int quiet_cycles; /* So many cycles from the step's start need no sync with the machine. */
} exact_state;

typedef struct fast_state {
    bool has_decoded; /* Until then `ops` is all zeros, and need not be touched to clear it. */
    uint16_t ops[CPU_ADDRESSES]; /* the decoded_op of the instruction that begins there */
} fast_state;

/* The value in `ops` at the top of an idle loop. decode.h has the others. */
enum { FAST_IDLE_MARK = 2 };

#endif
