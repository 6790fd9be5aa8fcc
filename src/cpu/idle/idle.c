/* Skips the laps of a loop that is proven to change nothing. */
#include "cpu/engines.h"

/* Lowers *limit to where a register may read otherwise. False if it would even now. */
static bool chip_vouches(cpu *core, int64_t *limit)
{
    const lap *proof = &core->idle.proof;
    if (proof->access_count)
        cpu_meet_machine(core);
    for (const lap_access *each = proof->accesses; each < proof->accesses + proof->access_count;
         each++) {
        sim_time until = core->bus.repeats_until(core->bus.owner, &each->access, each->bits);
        if (until == 0 || core->traps[each->access.address] & TRAP_WATCH)
            return false;
        if (until < cpu_cycle_time(core, *limit))
            *limit = cpu_cycle_from(core, until);
    }
    return true;
}

/* The last lap's accesses are made, so that the watchdog is cleared at the right time. */
static bool skip_laps(cpu *core, int64_t limit)
{
    const lap *proof = &core->idle.proof;
    int64_t laps = (limit - core->cycle) / proof->cycles - proof->keeps_other_bits;
    if (laps <= 0)
        return false;
    int64_t last = core->cycle + (laps - 1) * proof->cycles;
    for (const lap_access *each = proof->accesses; each < proof->accesses + proof->access_count;
         each++) {
        cpu_access access = each->access;
        core->sim->now = cpu_cycle_time(core, last + each->cycle);
        core->bus.access(core->bus.owner, &access);
    }
    core->cycle = last + proof->cycles;
    cpu_update_due(core);
    return true;
}

/* To the start of the instruction that holds `cycle`, in laps that began at `began`. */
static void move_to(cpu *core, int64_t began, int64_t cycle)
{
    const lap *proof = &core->idle.proof;
    int64_t in_lap = (cycle - began) % proof->cycles;
    const lap_state *state = proof->states;
    for (int i = 1; i < proof->steps; i++)
        state += proof->states[i].cycle <= in_lap;
    core->cycle = cycle - in_lap + state->cycle;
    core->pc = state->pc;
    core->a = state->a;
    core->x = state->x;
    core->y = state->y;
    core->s = state->s;
    core->p = state->p;
}

/* A loop that only reads memory goes on through every event that leaves the CPU alone. */
static bool skip_through_events(cpu *core, int64_t end)
{
    int64_t began = core->cycle;
    int64_t due = core->due;
    while (core->due < end) {
        move_to(core, began, core->due);
        if (!cpu_go_past_event(core) || !core->idle.has_proof)
            return true;
    }
    move_to(core, began, end);
    return core->cycle > began || due < end;
}

bool idle_skip(cpu *core, int64_t end)
{
    idle_finder *self = &core->idle;
    int64_t limit = core->due < end ? core->due : end;
    bool holds = self->has_proof && lap_begins_here(&self->proof, core);
    if (holds && self->proof.only_reads) {
        self->mismatches = 0;
        return skip_through_events(core, end);
    }
    if (holds && chip_vouches(core, &limit)) {
        self->mismatches = 0;
        return !(core->irq && self->proof.unmasks) && skip_laps(core, limit);
    }
    /* A loop is often entered, and left, with other values than it goes round with. */
    if (++self->mismatches > 2) {
        self->mismatches = 0;
        idle_begin_try(core, true);
    }
    return false;
}
