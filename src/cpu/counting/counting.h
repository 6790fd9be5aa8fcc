/*
 * The counting engine skips iterations of a loop that only counts: a delay, or a wait that counts
 * while it polls a steady register or clears the watchdog.
 *
 * Now and then, attempt.c logs the exact engine's steps from wherever the CPU is. Back at a step
 * it has a whole iteration, in which every register and cell has changed by some amount.
 * trends.c follows the data through the iteration, and works out for how many more iterations the
 * CPU takes the same path, and those amounts stay the same. They are skipped by multiplication.
 * The log goes on, so an outer loop is found in the same way, with its inner loops as a few steps.
 *
 * The last of those iterations is never skipped. Running it sets the flags and all else that an
 * iteration writes before it reads, and makes the accesses to the chip at their last time.
 *
 * Nothing is kept from one attempt to the next but when to make it. Attempts that save less than
 * they cost become rarer, so busy code pays next to nothing.
 */
#ifndef CPU_COUNTING_COUNTING_H
#define CPU_COUNTING_COUNTING_H

#include "cpu/engines.h"

/* ---- For run.c ---- */

/* Between two runs the time may have changed, even backwards. */
void counting_begin_run(cpu *core);

static inline int64_t counting_next_attempt(const cpu *core)
{
    return core->engines.counting.next_attempt;
}

void counting_begin_attempt(cpu *core);

/* No other shortcut may run meanwhile, since the log needs every step. */
static inline bool counting_is_logging(const cpu *core)
{
    return core->engines.counting.steps_left;
}

/* Logs the exact engine's step, and may skip iterations that end by the cycle `end`. */
void counting_log_step(cpu *core, int64_t end);

/* Cycles that the idle engine has skipped cost nothing, so they bring no attempt nearer. */
static inline void counting_postpone(cpu *core, int64_t cycles)
{
    core->engines.counting.next_attempt += cycles;
}

/* The log does not say which bytes of ROM its steps read, so a change anywhere ends it. */
void counting_invalidate(cpu *core);

/* ---- From trends.c, for attempt.c ---- */

enum { MAX_COUNTERS = 8 };

/* A register or cell that each iteration adds the same amount to. */
typedef struct loop_counter {
    uint8_t *place;
    uint8_t slope;
} loop_counter;

typedef struct loop_forecast {
    int64_t repeats; /* So many more iterations go the same way, unless an event comes first. */
    int counter_count;
    loop_counter counters[MAX_COUNTERS];
} loop_forecast;

/*
 * The steps from `first` up to, but without, `last` are an iteration that has just ended. None of
 * them hit an observer's trap. The machine must be in the CPU's cycle.
 */
void forecast_loop(cpu *core, const logged_step *first, const logged_step *last,
                   loop_forecast *forecast);

#endif
