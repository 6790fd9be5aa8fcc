/*
 * Cycles by function, from a shadow of the call stack. A frame ends when S is back where it was
 * before the call, however it got there, so an RTS that only jumps ends none.
 */
#ifndef DEBUGGER_CALL_TIMES_H
#define DEBUGGER_CALL_TIMES_H

#include "cpu/cpu.h"

/* The CPU's stack holds 128 calls. Beyond this many frames, a new one replaces the last. */
enum { MAX_TIMED_FRAMES = 512 };

typedef struct function_times {
    int64_t calls;
    int64_t self;
    int64_t total; /* cycles, in the frames that have ended */
    int frame;     /* the index of its innermost frame, or 0 */
} function_times;

typedef struct timed_frame {
    uint16_t function;
    int64_t level;  /* S before the call; a tail call has its caller's */
    int64_t start;  /* the value of `clock` when it began */
    int context;    /* the frame of the interrupt that it runs in, or 0 */
    int same_below; /* the next frame of the same function, or 0 */
} timed_frame;

/* A zeroed struct is ready for use. */
typedef struct call_times {
    function_times functions[CPU_ADDRESSES]; /* by entry address */
    uint32_t owners[CPU_ADDRESSES];          /* by address: 1 + the entry of its function, or 0 */
    timed_frame frames[MAX_TIMED_FRAMES];    /* index 0 is unused */
    int depth;
    /* Cycles; rewound after an interrupt, which so costs the interrupted code nothing. */
    int64_t clock;
    int64_t s; /* S as if it never wrapped */
} call_times;

/* Assigns the addresses from `entry` up to `end` to that function, unless they have one already. */
void call_times_declare(call_times *self, uint16_t entry, uint32_t end);

/* `after` is the CPU as the step left it. */
void call_times_step(call_times *self, const cpu_step *step, const cpu *after);

/* The function's total cycles, including its frames that have not ended. */
int64_t call_times_total(const call_times *self, uint16_t entry);

/* Whether no call or interrupt is under way. */
bool call_times_at_root(const call_times *self);

#endif
