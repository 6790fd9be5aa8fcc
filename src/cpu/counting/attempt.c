/* When to look for a loop that only counts, where its iterations begin, and the skip itself. */
#include "cpu/counting/counting.h"

/* An attempt ends after so many steps, or failed iterations, without a skip. */
enum { MAX_STEPS_TO_SKIP = 40, MAX_FAILURES = 3 };

/* In cycles. */
enum { MAX_CREDIT = 1 << 15, MIN_BACKOFF = 1 << 8, MAX_BACKOFF = 1 << 19 };

/* The cycles of busy code that take as long as logging a step and following its data. */
enum { INTERPRETED_STEP_COST = 64, NATIVE_STEP_COST = 256 };

/* An attempt takes at least so many steps, and an outer loop is worth so many of its inner ones. */
enum { MIN_STEPS = 4, MIN_OUTER_ITERATIONS = 4 };

/* In cycles: the first wait for a handler to end. Each of the next is twice as long. */
enum { HANDLER_DELAY = 64, MAX_DELAYS = 5 };

void counting_begin_run(cpu *core)
{
    counting_state *self = &core->engines.counting;
    self->steps_left = 0;
    if (self->next_attempt > core->cycle + 2 * MAX_BACKOFF)
        self->next_attempt = core->cycle;
}

static int64_t step_cost(const cpu *core)
{
    return core->engines.native.is_on ? NATIVE_STEP_COST : INTERPRETED_STEP_COST;
}

/* If the attempt has paid, the next is due at the cycle `resume`. */
static void end_attempt(cpu *core, int64_t resume)
{
    counting_state *self = &core->engines.counting;
    int64_t gain = self->skipped_cycles - (self->step_count + 1) * step_cost(core);
    self->steps_left = 0;
    self->credit = self->credit + gain < MAX_CREDIT ? self->credit + gain : MAX_CREDIT;
    if (gain > 0 && self->credit > 0) {
        self->backoff = 0;
        self->next_attempt = resume;
        return;
    }
    if (self->credit < -MAX_CREDIT / 4)
        self->credit = -MAX_CREDIT / 4;
    if (self->backoff < MAX_BACKOFF)
        self->backoff = self->backoff ? 2 * self->backoff : MIN_BACKOFF;
    /* A period that varies cannot keep meeting the same point of the firmware's own. */
    self->next_attempt = core->cycle + self->backoff + core->cycle / 7 % self->backoff;
}

void counting_begin_attempt(cpu *core)
{
    counting_state *self = &core->engines.counting;
    if (self->loop_unmasks && core->p & FLAG_I && self->delays < MAX_DELAYS) {
        self->next_attempt = core->cycle + (HANDLER_DELAY << self->delays++);
        return;
    }
    self->delays = 0;
    self->steps_left = MAX_STEPS_TO_SKIP;
    self->failures = 0;
    self->skipped_cycles = 0;
    self->step_count = 0;
    if (core->engines.sync.event_cycle - core->cycle < MIN_STEPS * step_cost(core))
        end_attempt(core, core->cycle);
}

void counting_invalidate(cpu *core)
{
    if (counting_is_logging(core))
        end_attempt(core, core->cycle);
}

static bool can_be_repeated(const cpu *core, const cpu_step *step)
{
    if (step->kind != STEP_INSTRUCTION || step->abandoned || step->traps & ~TRAPS_OF_CHIP ||
        core->engines.sync.trace_all)
        return false;
    const opcode_info *op = step_opcode(step);
    if (op->flow == FLOW_STOP || op->flow == FLOW_BREAK || op->flow == FLOW_RESUME)
        return false;
    return !(step->traps & TRAP_WRITE) ||
           core->bus.repeats_until(core->bus.owner, &step->accesses[step->cycles - 1], 0);
}

/*
 * The first step at the jump's target since the jump last ran. An inner loop may begin at the same
 * address, so later ones do not count. NULL if there is none.
 */
static logged_step *start_of_iteration(counting_state *self, const cpu *core)
{
    logged_step *jump = &self->log[self->step_count - 1];
    logged_step *start = NULL;
    for (logged_step *each = jump + 1; each-- > self->log;) {
        if (each != jump && each->step.pc == jump->step.pc)
            break;
        if (each->step.pc == core->pc && each->step.s == core->s)
            start = each;
    }
    bool splits_inner_loop =
        start && start > self->log && start->stands_for_more && start[-1].stands_for_more;
    return splits_inner_loop ? NULL : start;
}

static void skip(cpu *core, const loop_forecast *forecast, int64_t iterations, int64_t cycles)
{
    counting_state *self = &core->engines.counting;
    for (int i = 0; i < forecast->counter_count; i++)
        *forecast->counters[i].place += (uint8_t)(forecast->counters[i].slope * iterations);
    core->cycle += iterations * cycles;
    core->engines.counters.counted_cycles += iterations * cycles;
    self->skipped_cycles += iterations * cycles;
    self->loop_unmasks = !(core->p & FLAG_I);
    self->failures = 0;
    self->steps_left = MAX_STEPS_TO_SKIP;
}

static void end_iteration(cpu *core, logged_step *first, int64_t end)
{
    counting_state *self = &core->engines.counting;
    logged_step *last = &self->log[self->step_count];
    int64_t deadline = cpu_deadline(core, end);
    int64_t cycles = core->cycle - first->step.cycle;
    int64_t room = (deadline - core->cycle) / cycles;
    if (room < 2) {
        if (self->skipped_cycles == 0)
            end_attempt(core, deadline);
        return;
    }
    loop_forecast forecast;
    cpu_sync_machine(core);
    forecast_loop(core, first, last, &forecast);
    int inner_steps = 0;
    for (const logged_step *each = first; each < last; each++)
        inner_steps += each->stands_for_more;
    /* A plain loop that changes nothing is the idle engine's, which keeps it across events. */
    if (forecast.repeats < 2 || forecast.counter_count + inner_steps == 0) {
        if (++self->failures > MAX_FAILURES)
            end_attempt(core, core->cycle);
        return;
    }
    skip(core, &forecast, (room < forecast.repeats ? room : forecast.repeats) - 1, cycles);
    core->engines.counters.nested_skips += inner_steps > 0;
    for (logged_step *each = first; each < last; each++)
        each->stands_for_more = true;
    if (room <= forecast.repeats)
        end_attempt(core, deadline + LONGEST_STEP);
    else if (room < MIN_OUTER_ITERATIONS * forecast.repeats)
        end_attempt(core, core->cycle + 3 * cycles);
}

static uint8_t result_of(const cpu *core, const cpu_step *step)
{
    unsigned writes = step_opcode(step)->writes;
    if (writes & USES_MEMORY)
        return step->accesses[step->cycles - 1].value;
    return writes & USES_A ? core->a : writes & USES_X ? core->x : core->y;
}

/* The first iteration may begin anywhere, which saves the steps up to the loop's top. */
static bool is_back_at_first_step(const counting_state *self, const cpu *core)
{
    return core->pc == self->log[0].step.pc && core->s == self->log[0].step.s &&
           self->failures == 0 && self->skipped_cycles == 0;
}

void counting_log_step(cpu *core, int64_t end)
{
    counting_state *self = &core->engines.counting;
    const cpu_step *step = &core->step;
    if (!can_be_repeated(core, step)) {
        end_attempt(core, core->cycle);
        return;
    }
    logged_step *logged = &self->log[self->step_count++];
    logged->step = *step;
    logged->result = result_of(core, step);
    logged->stands_for_more = false;
    logged_step *first = NULL;
    if (core->pc <= step->pc && core->s == step->s)
        first = start_of_iteration(self, core);
    else if (is_back_at_first_step(self, core))
        first = self->log;
    if (first && cpu_is_undisturbed(core))
        end_iteration(core, first, end);
    if (self->steps_left && (--self->steps_left == 0 || self->step_count == COUNTING_MAX_STEPS))
        end_attempt(core, core->cycle);
}
