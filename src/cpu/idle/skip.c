/* Skips the iterations of a loop that is proven to change nothing. */
#include "cpu/idle/idle.h"

/* Lowers *limit to the cycle from which a register may read differently. False if it may now. */
static bool accesses_repeat(cpu *core, int64_t *limit)
{
    const iteration *loop = &core->engines.idle.loop;
    if (loop->access_count)
        cpu_sync_machine(core);
    for (const iteration_access *each = loop->accesses; each < loop->accesses + loop->access_count;
         each++) {
        sim_time until = core->bus.repeats_until(core->bus.owner, &each->access, each->bits);
        if (until == 0 || core->traps[each->access.address] & TRAP_WATCH)
            return false;
        if (until < cpu_cycle_time(core, *limit))
            *limit = cpu_cycle_from(core, until);
    }
    return true;
}

/* The last iteration's accesses are made, so that the watchdog is cleared at the right time. */
static bool skip_iterations(cpu *core, int64_t limit)
{
    const iteration *loop = &core->engines.idle.loop;
    int64_t iterations = (limit - core->cycle) / loop->cycles - loop->keeps_other_bits;
    if (iterations <= 0)
        return false;
    int64_t last = core->cycle + (iterations - 1) * loop->cycles;
    for (const iteration_access *each = loop->accesses; each < loop->accesses + loop->access_count;
         each++) {
        cpu_access access = each->access;
        core->sim->now = cpu_cycle_time(core, last + each->cycle);
        core->bus.access(core->bus.owner, &access);
    }
    core->cycle = last + loop->cycles;
    cpu_find_next_event(core);
    return true;
}

/* Puts the CPU at the start of the instruction that holds `cycle`. The loop began at `began`. */
static void move_to(cpu *core, int64_t began, int64_t cycle)
{
    const iteration *loop = &core->engines.idle.loop;
    int64_t offset = (cycle - began) % loop->cycles;
    const iteration_state *state = loop->states;
    for (int i = 1; i < loop->steps; i++)
        state += loop->states[i].cycle <= offset;
    core->cycle = cycle - offset + state->cycle;
    core->pc = state->pc;
    core->a = state->a;
    core->x = state->x;
    core->y = state->y;
    core->s = state->s;
    core->p = state->p;
}

/* A loop that only reads memory goes on through every event that does not disturb the CPU. */
static bool skip_through_events(cpu *core, int64_t end)
{
    int64_t began = core->cycle;
    int64_t first_event = core->engines.sync.event_cycle;
    while (core->engines.sync.event_cycle < end) {
        move_to(core, began, core->engines.sync.event_cycle);
        if (!cpu_fire_event_early(core) || !core->engines.idle.has_loop)
            return true;
    }
    move_to(core, began, end);
    return core->cycle > began || first_event < end;
}

static bool skip(cpu *core, int64_t end)
{
    idle_state *self = &core->engines.idle;
    int64_t limit = cpu_deadline(core, end);
    bool matches = self->has_loop && iteration_begins_here(&self->loop, core);
    if (matches && self->loop.only_reads) {
        self->mismatches = 0;
        return skip_through_events(core, end);
    }
    if (matches && accesses_repeat(core, &limit)) {
        self->mismatches = 0;
        return !(core->irq && self->loop.unmasks) && skip_iterations(core, limit);
    }
    /* A loop's first and last iterations often differ from the rest, so two mismatches pass. */
    if (++self->mismatches > 2) {
        self->mismatches = 0;
        idle_begin_recording(core, true);
    }
    return false;
}

bool idle_run(cpu *core, int64_t end)
{
    int64_t began = core->cycle;
    bool skipped = skip(core, end);
    core->engines.idle.next_check += core->cycle - began;
    core->engines.counters.skipped_cycles += core->cycle - began;
    return skipped;
}

/* The record does not say which bytes of ROM the loop read, so a change anywhere ends it. */
void idle_invalidate(cpu *core, uint32_t base, uint32_t size)
{
    (void)base;
    (void)size;
    core->engines.idle.has_loop = false;
    core->engines.idle.candidate.is_unusable = true;
}
