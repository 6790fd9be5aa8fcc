/*
 * The interface between run.c and the engines. An engine uses the processor's state in cpu.h, its
 * own member of cpu_engines, and these functions. It knows nothing else of another engine.
 *
 * The exact engine can run anything. Every other engine is a shortcut, and has the same two entry
 * points, NAME_run() and NAME_invalidate(), with this contract:
 * - run.c calls NAME_run() between instructions, and only while cpu_is_undisturbed().
 * - It runs whole instructions that end by the cycle `end`, and leaves the state in struct cpu.
 * - It stops before an instruction that hits a trap of an observer, which the exact engine runs.
 * - It stops at the next event, unless cpu_fire_event_early() lets it go on.
 * - It reaches the chip's registers through registers.h.
 * - It returns true if run.c must choose anew, and false if the exact engine must make a step.
 * - NAME_invalidate() drops all that it derived from the bytes or traps of a range.
 */
#ifndef CPU_ENGINES_H
#define CPU_ENGINES_H

#include "cpu/registers.h"

#include <crtmcu/crtmcu.h>

/* ---- The exact engine: interp/exact.c ---- */

/*
 * Runs one instruction, or the reset or interrupt sequence that is due, and records it in cpu.step.
 * Returns false at an undefined opcode.
 */
bool exact_step(cpu *self);

/* ---- The fast engine: interp/fast.c, decode.c and interrupt.c ---- */

bool fast_run(cpu *self, int64_t end);
void fast_invalidate(cpu *self, uint32_t base, uint32_t size);

typedef enum fast_progress { NO_PROGRESS, SOME_PROGRESS, IN_HANDLER } fast_progress;

/*
 * Call this just before an event, or where an interrupt is all that disturbs the CPU. It runs past
 * the event. If there is a request, it goes on to the instruction that polls it, and makes the
 * interrupt sequence, which it records in cpu.step. It stops early at a trap or at `end`.
 */
fast_progress fast_approach_handler(cpu *self, int64_t end);

/* Makes it stop at the top of an idle loop, until that address is invalidated. */
void fast_set_idle_mark(cpu *self, uint16_t address);

static inline bool cpu_has_idle_mark(const cpu *self, uint16_t address)
{
    return self->engines.fast.ops[address] == FAST_IDLE_MARK;
}

static inline bool cpu_is_at_idle_mark(const cpu *self)
{
    return cpu_has_idle_mark(self, self->pc);
}

/* For generated code: where in struct cpu the 16 bits lie that cpu_has_idle_mark() compares. */
static inline size_t cpu_idle_mark_offset(uint16_t address)
{
    return offsetof(cpu, engines.fast.ops) + address * sizeof(uint16_t);
}

/* ---- The native engine, whose other entry points are in native/native.h ---- */

/* It must hear of every change to a trap or an idle mark, and drops only what that affects. */
void native_invalidate(cpu *core, uint32_t base, uint32_t size);

/* ---- The idle engine, which idle/idle.h describes ---- */

/* Only where cpu_is_at_idle_mark(). */
bool idle_run(cpu *core, int64_t end);
void idle_invalidate(cpu *core, uint32_t base, uint32_t size);

/* ---- What the engines may ask of the machine ---- */

/* Which of the `relevant` traps an access hits. A write-only register has TRAP_CHECK for reads. */
static inline unsigned traps_hit(const cpu *self, uint16_t cell, unsigned relevant)
{
    unsigned traps = self->traps[cell] & relevant;
    bool is_write_only = (traps & TRAP_WRITE) && !(self->traps[cell] & TRAP_READ);
    return is_write_only ? traps & ~(unsigned)TRAP_CHECK : traps;
}

/* Puts the state before a step in cpu.step. */
static inline void cpu_begin_record(cpu *self, step_kind kind)
{
    cpu_step *step = &self->step;
    step->kind = kind;
    step->cycle = self->cycle;
    step->pc = self->pc;
    step->a = self->a;
    step->x = self->x;
    step->y = self->y;
    step->s = self->s;
    step->p = self->p;
    step->abandoned = false;
    step->traps = self->traps[self->pc] & TRAPS_AT_OPCODE;
}

/* As cpu_cycle_from(), for a time that may be NEVER. */
static inline int64_t cpu_cycle_of_deadline(const cpu *self, sim_time time)
{
    return time > 2 * CRTMCU_TIME_MAX ? INT64_MAX : cpu_cycle_from(self, time);
}

/* Brings sync.event_cycle up to date. Call it after anything that can schedule an event. */
static inline void cpu_find_next_event(cpu *self)
{
    engine_sync *sync = &self->engines.sync;
    sim_time next = sim_next(self->sim);
    if (next == sync->event_time)
        return;
    sync->event_time = next;
    sync->event_cycle = cpu_cycle_of_deadline(self, next);
}

/* The cycle at which a shortcut must stop: `end`, or that of an earlier event. */
static inline int64_t cpu_deadline(const cpu *self, int64_t end)
{
    return self->engines.sync.event_cycle < end ? self->engines.sync.event_cycle : end;
}

/* Brings the machine up to the start of the CPU's next cycle. */
static inline void cpu_sync_machine(cpu *self)
{
    registers_forget(self);
    sim_advance(self->sim, cpu_cycle_time(self, self->cycle));
}

static inline bool cpu_needs_exact_step(const cpu *self)
{
    return self->engines.sync.trace_all | self->stop_requested | self->reset_due;
}

/* Whether an instruction is next, and nothing but memory and the next event can matter to it. */
static inline bool cpu_is_undisturbed(const cpu *self)
{
    return !(cpu_needs_exact_step(self) | self->interrupt_due | self->nmi |
             (self->irq & !(self->p & FLAG_I)));
}

/*
 * Fires an event that falls within the next instruction before that instruction runs. This is safe
 * if the instruction only touches memory, since nothing outside the CPU can see it until it ends.
 * Returns cpu_is_undisturbed(). If the event did disturb the CPU, the exact engine learns from
 * sync.synced_cycle which of the instruction's cycles came before the event.
 */
bool cpu_fire_event_early(cpu *self);

#endif
