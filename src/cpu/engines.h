/* The ways in which cpu_run() executes instructions. */
#ifndef CPU_ENGINES_H
#define CPU_ENGINES_H

#include "cpu/cpu.h"

#include <crtmcu/crtmcu.h>

/*
 * One instruction, or the reset or interrupt sequence that is due, which cpu.step then records.
 * False at an undefined opcode. cpu.due must be up to date, and is so afterwards.
 */
bool cpu_step_exact(cpu *self);

/*
 * As many instructions as end by cycle `end`, while the CPU is left alone. Gives false if it stops
 * for a trap or an entry that is not settled.
 */
bool cpu_run_fast(cpu *self, int64_t end);

/*
 * The instruction at an ENTRY_DIRECT, with its access to the chip, while the CPU is left alone.
 * Gives false, with nothing changed, if an event is near or an observer must hear of it.
 */
bool cpu_step_direct(cpu *self);

/* Of those in `heeded`. On a write-only register, TRAP_CHECK is there for reads. */
static inline unsigned traps_met(const cpu *self, uint16_t cell, unsigned heeded)
{
    unsigned traps = self->traps[cell] & heeded;
    bool is_write_only = (traps & TRAP_WRITE) && !(self->traps[cell] & TRAP_READ);
    return is_write_only ? traps & ~(unsigned)TRAP_CHECK : traps;
}

/* After anything that may have changed the queue of events. */
static inline void cpu_update_due(cpu *self)
{
    sim_time next = sim_next(self->sim);
    if (next == self->due_time)
        return;
    self->due_time = next;
    self->due = next > 2 * CRTMCU_TIME_MAX ? INT64_MAX : cpu_cycle_from(self, next);
}

/* Brings the machine up to the cycle that is next. */
static inline void cpu_meet_machine(cpu *self)
{
    sim_advance(self->sim, cpu_cycle_time(self, self->cycle));
}

/*
 * An event that falls within an instruction which only touches memory can fire before it: the CPU
 * looks the same from outside until the instruction ends. Mostly the event leaves the CPU alone,
 * and the fast engine goes on. If not, the exact one knows from `met` which cycles came before.
 * Gives cpu_is_left_alone().
 */
bool cpu_go_past_event(cpu *self);

/* Whether an instruction is next, and nothing but memory and the next event can matter to it. */
static inline bool cpu_is_left_alone(const cpu *self)
{
    return !(self->trace_all | self->stop_requested | self->reset_due | self->interrupt_due |
             self->nmi | (self->irq & !(self->p & FLAG_I)));
}

#endif
