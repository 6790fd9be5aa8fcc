/*
 * The idle engine skips loops that provably change nothing until the next event.
 *
 * detect.c finds them. Now and then it copies RAM, and compares the copy a moment later. If RAM is
 * unchanged, it records the exact engine's steps from wherever the CPU is. If the CPU comes back
 * there with the same registers and memory, the iteration is an idle loop, and its top gets a mark
 * at which the fast engine stops. A recording that finds nothing doubles the wait for the next.
 *
 * skip.c runs at a mark. If all that the iteration depended on is as it was, and the chip promises
 * that its register accesses will give the same results, every iteration up to the next event goes
 * the same way, so it only advances the cycle count.
 */
#ifndef CPU_IDLE_IDLE_H
#define CPU_IDLE_IDLE_H

#include "cpu/engines.h"

/* ---- For run.c, beside idle_run() and idle_invalidate() ---- */

/* Between two runs the time may have changed, even backwards. */
void idle_begin_run(cpu *core);

/* No other shortcut may run meanwhile, since the recording needs every step. */
static inline bool idle_is_recording(const cpu *core)
{
    return core->engines.idle.steps_left;
}

/* The cycle at which to call idle_check(). */
static inline int64_t idle_next_check(const cpu *core)
{
    return core->engines.idle.next_check;
}

/* Begins a recording if RAM has stayed the same for a moment. Busy code seldom gets that far. */
void idle_check(cpu *core);

void idle_record_step(cpu *core);

/* An exact step costs about as much as this many fast cycles, so polling is checked sooner. */
enum { IDLE_STEP_COST = 64 };

static inline void idle_after_exact_step(cpu *core)
{
    idle_state *self = &core->engines.idle;
    if (self->steps_left)
        idle_record_step(core);
    else
        self->next_check -= self->has_ram_copy ? 0 : IDLE_STEP_COST;
}

/* ---- From detect.c, for skip.c ---- */

void idle_begin_recording(cpu *core, bool at_mark);

/* Whether the CPU and its memory are as they were when the iteration began. */
bool iteration_begins_here(const iteration *self, const cpu *core);

#endif
