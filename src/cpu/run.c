/* Chooses the engine for each stretch of a run, and tells the observers what they wait for. */
#include "cpu/counting/counting.h"
#include "cpu/engines.h"
#include "cpu/idle/idle.h"
#include "cpu/native/native.h"

void cpu_invalidate(cpu *self, uint32_t base, uint32_t size)
{
    idle_invalidate(self, base, size);
    counting_invalidate(self);
    fast_invalidate(self, base, size);
    native_invalidate(self, base, size);
}

bool cpu_fire_event_early(cpu *self)
{
    engine_sync *sync = &self->engines.sync;
    int64_t cycle = self->cycle;
    self->cycle = sync->synced_cycle = sync->event_cycle;
    cpu_sync_machine(self);
    self->cycle = cycle;
    cpu_find_next_event(self);
    return cpu_is_undisturbed(self);
}

/* A callback or an observer may have begun or ended a trace, or scheduled an event. */
static void refresh_sync(cpu *self)
{
    engine_sync *sync = &self->engines.sync;
    sync->trace_all = !self->sim->shortcuts || self->tracer;
    for (const cpu_observer *each = self->observers; each; each = each->next)
        sync->trace_all |= each->every_step;
    cpu_find_next_event(self);
}

/* Observers find the machine in the step's last cycle. */
static void notify_observers(cpu *self)
{
    registers_forget(self);
    if (!self->step.abandoned)
        self->sim->now = cpu_cycle_time(self, self->cycle - 1);
    for (const cpu_observer *each = self->observers; each; each = each->next)
        each->stepped(each->owner, &self->step);
    refresh_sync(self);
}

/* Returns false at an undefined opcode. */
static bool step(cpu *self, int64_t end)
{
    bool defined = exact_step(self);
    const cpu_step *made = &self->step;
    if (made->traps & ~TRAPS_OF_CHIP || self->engines.sync.trace_all ||
        made->kind != STEP_INSTRUCTION || !defined)
        notify_observers(self);
    /* An undefined opcode leaves PC where it was, and must not pass for an idle loop. */
    if (!defined)
        return false;
    idle_after_exact_step(self);
    if (counting_is_logging(self))
        counting_log_step(self, end);
    return true;
}

static bool run_idle_loop(cpu *self, int64_t end)
{
    int64_t began = self->cycle;
    bool must_choose = idle_run(self, end);
    counting_postpone(self, self->cycle - began);
    return must_choose;
}

static bool approach_handler(cpu *self, int64_t end)
{
    fast_progress progress = fast_approach_handler(self, end);
    if (progress == IN_HANDLER)
        notify_observers(self);
    return progress != NO_PROGRESS;
}

/*
 * Runs translated code as far as it goes, and then the fast engine for a moment. Another shortcut
 * wants a turn at about the cycle `pause`, which may fall within an instruction.
 */
static bool run_busy_code(cpu *self, int64_t pause, int64_t end)
{
    pause = earlier(pause, end);
    if (!self->engines.native.is_on)
        return fast_run(self, pause);
    int64_t began = self->cycle;
    native_exit reason = native_run(self, earlier(pause + LONGEST_STEP, end));
    if (reason == NATIVE_TRAP)
        return false;
    if (reason == NATIVE_LATE && self->engines.sync.event_cycle < pause &&
        cpu_is_undisturbed(self) && approach_handler(self, end))
        return true;
    if (self->cycle > began &&
        (self->cycle >= cpu_deadline(self, pause) || !cpu_is_undisturbed(self) ||
         cpu_is_at_idle_mark(self) || self->traps[self->pc] & TRAP_BREAK))
        return true;
    began = self->cycle;
    bool must_choose = fast_run(self, native_next_try(self, reason, pause));
    native_earn(self, self->cycle - began);
    return must_choose;
}

static bool is_logging_steps(const cpu *self)
{
    return idle_is_recording(self) || counting_is_logging(self);
}

/* Tries the shortcuts, the cheapest first. Returns false if the exact engine must make a step. */
static bool take_shortcut(cpu *self, int64_t end)
{
    if (is_logging_steps(self))
        return false;
    if (cpu_is_at_idle_mark(self))
        return run_idle_loop(self, end);
    int64_t check = idle_next_check(self);
    int64_t attempt = counting_next_attempt(self);
    if (self->cycle >= check)
        idle_check(self);
    else if (self->cycle >= attempt)
        counting_begin_attempt(self);
    else
        return run_busy_code(self, earlier(check, attempt), end);
    return true;
}

static bool at_breakpoint(const cpu *self)
{
    return (self->traps[self->pc] & TRAP_BREAK) && !self->reset_due && !self->interrupt_due &&
           self->cycle != self->stopped_at;
}

/* Between two instructions, fires the events that are due and says whether the run ends here. */
static bool must_stop(cpu *self, int64_t end, cpu_stop *stop)
{
    if (self->cycle >= self->engines.sync.event_cycle) {
        cpu_sync_machine(self);
        cpu_find_next_event(self);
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
        /* While the machine is ahead of the CPU, only an exact step can catch up with it. */
        if (self->engines.sync.synced_cycle <= self->cycle) {
            cpu_stop stop;
            if (must_stop(self, end, &stop))
                return stop;
            if (self->held) {
                self->cycle = cpu_deadline(self, end);
                continue;
            }
            if (cpu_is_undisturbed(self) && take_shortcut(self, end))
                continue;
        }
        if (!cpu_is_undisturbed(self) && !cpu_needs_exact_step(self) && !is_logging_steps(self) &&
            approach_handler(self, end))
            continue;
        if (!step(self, end))
            return CPU_STOP_UNDEFINED_OPCODE;
    }
}

cpu_stop cpu_run(cpu *self, sim_time end)
{
    self->engines.sync.synced_cycle = -1;
    idle_begin_run(self);
    counting_begin_run(self);
    refresh_sync(self);
    cpu_stop stop = run(self, cpu_cycle_from(self, end));
    cpu_sync_machine(self);
    return stop;
}
