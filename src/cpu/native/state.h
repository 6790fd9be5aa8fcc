/* The private state of the native engine, which native.h describes. */
#ifndef CPU_NATIVE_STATE_H
#define CPU_NATIVE_STATE_H

#include "cpu/step.h"

/* What generated code reads and writes, beside the processor's own state. */
typedef struct native_frame {
    int64_t limit; /* The CPU's cycle is this minus cycles_left. */
    int64_t cycles_left;
    uint32_t nz;       /* Z is set if its low byte is 0, and N if bit 7 of either byte is set. */
    uint8_t carry;     /* 0 or 1 */
    uint8_t overflow;  /* 0 or 1; the I flag stays in cpu.p */
    uint32_t saved_nz; /* These two are from before the nodes that a branch predicates. */
    uint32_t saved_overflow;

    /*
     * By S: the cell that a push writes, and the lower of the two adjacent cells that a call
     * writes. Either is 0 where a trap is in the way. Pulls look past S, and find 0 if they wrap.
     */
    uint16_t stack_bytes[256 + 1];
    uint16_t stack_words[256 + 3];
} native_frame;

enum { NATIVE_HEAT_SLOTS = 512 };

typedef struct native_state {
    bool is_on;
    bool is_eager; /* Tests set this, to have all code translated at first sight. */
    bool is_stale; /* Something that a translation relies on has changed. */

    int64_t credit; /* interpreted cycles that have not yet been spent on translating */
    int slice;      /* how many cycles the interpreter runs before native code is tried again */
    uint8_t heat[NATIVE_HEAT_SLOTS]; /* how often a slice began at an address, by its low bits */

    int64_t end;                /* of the present run */
    struct native_cache *cache; /* NULL until the first translation */
    native_frame frame;
} native_state;

#endif
