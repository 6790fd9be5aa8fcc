/* The private state of the counting engine, which counting.h describes. */
#ifndef CPU_COUNTING_STATE_H
#define CPU_COUNTING_STATE_H

#include "cpu/step.h"

enum { COUNTING_MAX_STEPS = 96 };

typedef struct logged_step {
    cpu_step step;
    uint8_t result;       /* of an instruction that writes A, X, Y or memory */
    bool stands_for_more; /* It belongs to an iteration whose repetitions were skipped. */
} logged_step;

typedef struct counting_state {
    int64_t next_attempt; /* the cycle at which counting_begin_attempt() is due */
    int64_t backoff;      /* the cycles to wait after the next attempt that does not pay */
    int64_t credit;       /* what recent attempts have saved, in cycles of the other engines */
    bool loop_unmasks;    /* I was clear in the last loop that was skipped. */
    int delays;           /* of this attempt, to let an interrupt handler end */

    /* The attempt under way. */
    int steps_left; /* 0 if there is none */
    int failures;   /* iterations in a row that could not be skipped */
    int64_t skipped_cycles;
    int step_count;
    logged_step log[COUNTING_MAX_STEPS];
} counting_state;

#endif
