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
    if (made->traps & ~TRAPS_OF_CHIP || self->hears_all || made->kind != STEP_INSTRUCTION ||
        !defined)
        tell_observers(self);
    if (self->idle.steps_left)
        idle_follow(self);
    else
        self->idle.next_look -= IDLE_STEP_COST;
    return defined;
}

/*
 * An event that falls within an instruction which only touches memory can fire before it: the CPU
 * looks the same from outside until the instruction ends. Mostly the event leaves the CPU alone,
 * and the fast engine goes on. If not, the exact one knows from `met` which cycles came before.
 */
static void fire_ahead(cpu *self)
{
    int64_t cycle = self->cycle;
    self->cycle = self->met = self->due;
    cpu_meet_machine(self);
    self->cycle = cycle;
    cpu_update_due(self);
}

/* Gives whether the run may look round anew. If not, the next instruction is for exact.c. */
static bool run_fast(cpu *self, int64_t end)
{
    for (;;) {
        bool is_late = cpu_run_fast(self, self->due < end ? self->due : end);
        if (!is_late && self->entries[self->pc] == ENTRY_UNSETTLED) {
            settle_entry(self, self->pc);
            continue;
        }
        if (!is_late || self->due >= end)
            return self->met <= self->cycle &&
                   (self->cycle >= self->due || self->cycle >= end ||
                    self->traps[self->pc] & TRAP_BREAK ||
                    (!is_late && self->entries[self->pc] == ENTRY_IDLE));
        fire_ahead(self);
        if (self->stop_requested || !is_undisturbed(self))
            return self->met <= self->cycle;
    }
}

static bool take_shortcut(cpu *self, int64_t end)
{
    int64_t limit = self->due < end ? self->due : end;
    idle_finder *idle = &self->idle;
    bool at_mark = self->entries[self->pc] == ENTRY_IDLE;
    if (limit - self->cycle >= IDLE_LEAST_CYCLES && !idle->steps_left &&
        (at_mark || self->cycle >= idle->next_look))
        idle_begin(self, at_mark);
    if (idle->steps_left)
        return self->pc == idle->pc && idle_skip(self, limit);
    int64_t began = self->cycle;
    int64_t pause = (idle->next_look > began ? idle->next_look : began) + IDLE_LEAST_CYCLES;
    return run_fast(self, pause < end ? pause : end) && self->cycle > began;
}

static cpu_stop run(cpu *self, int64_t end)
{
    for (;;) {
        if (self->cycle >= self->due) {
            cpu_meet_machine(self);
            cpu_update_due(self);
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
        if (self->held)
            self->cycle = self->due < end ? self->due : end;
        else if (!(is_undisturbed(self) && take_shortcut(self, end)) && !step(self))
            return CPU_STOP_UNDEFINED_OPCODE;
    }
}

cpu_stop cpu_run(cpu *self, sim_time end)
{
    self->met = -1;
    idle_start_over(self);
    take_stock(self);
    cpu_stop stop = run(self, cpu_cycle_from(self, end));
    cpu_meet_machine(self);
    return stop;
}
