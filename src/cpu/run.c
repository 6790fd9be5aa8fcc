/* Chooses how each stretch of a run is executed. */
#include "cpu/engines.h"
#include "cpu/entries.h"

static bool instruction_is_next(const cpu *self)
{
    return !self->reset_due && !self->interrupt_due;
}

static bool at_breakpoint(const cpu *self)
{
    return (self->traps[self->pc] & TRAP_BREAK) && instruction_is_next(self) &&
           self->cycle != self->stopped_at;
}

static bool is_undisturbed(const cpu *self)
{
    bool interrupt_coming = self->nmi || (self->irq && !(self->p & FLAG_I));
    return !self->hears_all && instruction_is_next(self) && !interrupt_coming;
}

/* After anything that may have called the user or an observer. */
static void take_stock(cpu *self)
{
    self->hears_all = !self->sim->shortcuts || self->tracer;
    for (const cpu_observer *each = self->observers; each; each = each->next)
        self->hears_all |= each->every_step;
    cpu_update_due(self);
}

/* They find the machine in the step's last cycle. */
static void tell_observers(cpu *self)
{
    if (!self->step.abandoned)
        self->sim->now = cpu_cycle_time(self, self->cycle - 1);
    for (const cpu_observer *each = self->observers; each; each = each->next)
        each->stepped(each->owner, &self->step);
    take_stock(self);
}

static bool step(cpu *self)
{
    bool defined = cpu_step_exact(self);
    const cpu_step *made = &self->step;
    if (made->traps || self->hears_all || made->kind != STEP_INSTRUCTION || !defined)
        tell_observers(self);
    idle_follow(self);
    return defined;
}

/* Gives whether it got anywhere. If not, the next instruction is for exact.c. */
static bool take_shortcut(cpu *self, int64_t limit)
{
    if (idle_wants_turn(self, self->entries[self->pc] == ENTRY_IDLE))
        return idle_skip(self, limit);
    int64_t began = self->cycle;
    if (limit > self->idle.next_look + LONGEST_INSTRUCTION)
        limit = self->idle.next_look + LONGEST_INSTRUCTION;
    if (limit - began < LONGEST_INSTRUCTION)
        return false;
    if (self->entries[self->pc] == ENTRY_UNSETTLED && settle_entry(self, self->pc) == ENTRY_EXACT)
        return false;
    cpu_run_fast(self, limit);
    return self->cycle != began;
}

static cpu_stop run(cpu *self, int64_t end)
{
    for (;;) {
        if (self->cycle >= self->due) {
            cpu_meet_machine(self);
            take_stock(self);
        }
        if (self->stop_requested) {
            self->stop_requested = false;
            return CPU_STOP_REQUESTED;
        }
        if (at_breakpoint(self)) {
            self->stopped_at = self->cycle;
            return CPU_STOP_BREAKPOINT;
        }
        if (self->cycle >= end)
            return CPU_STOP_TIME;
        int64_t limit = self->due < end ? self->due : end;
        if (self->held)
            self->cycle = limit;
        else if (!(is_undisturbed(self) && take_shortcut(self, limit)) && !step(self))
            return CPU_STOP_UNDEFINED_OPCODE;
    }
}

cpu_stop cpu_run(cpu *self, sim_time end)
{
    idle_start_over(self);
    take_stock(self);
    cpu_stop stop = run(self, cpu_cycle_from(self, end));
    cpu_meet_machine(self);
    return stop;
}
