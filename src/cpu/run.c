/* Chooses how each stretch of a run is executed. */
#include "cpu/engines.h"
#include "cpu/interp/entries.h"

static bool at_breakpoint(const cpu *self)
{
    return (self->traps[self->pc] & TRAP_BREAK) && !self->reset_due && !self->interrupt_due &&
           self->cycle != self->stopped_at;
}

/* After anything that may have called the user or an observer. */
static void take_stock(cpu *self)
{
    self->trace_all = !self->sim->shortcuts || self->tracer;
    for (const cpu_observer *each = self->observers; each; each = each->next)
        self->trace_all |= each->every_step;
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
    if (made->traps & ~TRAPS_OF_CHIP || self->trace_all || made->kind != STEP_INSTRUCTION ||
        !defined)
        tell_observers(self);
    if (self->idle.steps_left)
        idle_follow(self);
    else
        self->idle.next_look -= self->idle.has_picture ? 0 : IDLE_STEP_COST;
    return defined;
}

bool cpu_go_past_event(cpu *self)
{
    int64_t cycle = self->cycle;
    self->cycle = self->met = self->due;
    cpu_meet_machine(self);
    self->cycle = cycle;
    cpu_update_due(self);
    return cpu_is_left_alone(self);
}

/* Gives whether the run must look round anew. If not, the next instruction is for exact.c. */
static bool run_fast(cpu *self, int64_t end)
{
    int64_t began = self->cycle;
    while (!cpu_run_fast(self, end)) {
        entry here = self->entries[self->pc];
        if (here == ENTRY_UNSETTLED) {
            settle_entry(self, self->pc);
        } else if (here == ENTRY_DIRECT && self->cycle < end && cpu_step_direct(self)) {
            if (self->cycle >= self->due || self->cycle >= end || !cpu_is_left_alone(self))
                return true;
        } else {
            return self->cycle > began &&
                   (here <= ENTRY_IDLE || self->cycle >= self->due || self->cycle >= end);
        }
    }
    return self->cycle > began || !cpu_is_left_alone(self);
}

static bool take_shortcut(cpu *self, int64_t end)
{
    idle_finder *idle = &self->idle;
    if (idle->steps_left)
        return false;
    if (self->entries[self->pc] == ENTRY_IDLE) {
        int64_t began = self->cycle;
        bool skipped = idle_skip(self, end);
        idle->next_look += self->cycle - began;
        return skipped;
    }
    if (self->cycle < idle->next_look)
        return run_fast(self, idle->next_look < end ? idle->next_look : end);
    idle_look(self);
    return true;
}

/* Between instructions. False to go on. */
static bool must_stop(cpu *self, int64_t end, cpu_stop *stop)
{
    if (self->cycle >= self->due) {
        cpu_meet_machine(self);
        cpu_update_due(self);
    }
    if (self->stop_requested) {
        self->stop_requested = false;
        *stop = CPU_STOP_REQUESTED;
    } else if (at_breakpoint(self)) {
        self->stopped_at = self->cycle;
        *stop = CPU_STOP_BREAKPOINT;
    } else if (self->cycle >= end) {
        *stop = CPU_STOP_TIME;
    } else {
        return false;
    }
    return true;
}

static cpu_stop run(cpu *self, int64_t end)
{
    for (;;) {
        if (self->met <= self->cycle) {
            cpu_stop stop;
            if (must_stop(self, end, &stop))
                return stop;
            if (self->held) {
                self->cycle = self->due < end ? self->due : end;
                continue;
            }
            if (cpu_is_left_alone(self) && take_shortcut(self, end))
                continue;
        }
        if (!step(self))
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
