/* Helpers that forward moves, backward moves and searches through history share. */
#include "debugger/debugger.h"
#include "machine/symbols.h"

#include <stdio.h>
#include <string.h>

step_record record_of(const cpu_step *step, const cpu *after)
{
    step_record record = {.cycle = step->cycle,
                          .pc = step->pc,
                          .next_pc = after->pc,
                          .kind = (uint8_t)step->kind,
                          .opcode = step->accesses[0].value,
                          .s = step->s,
                          .abandoned = step->abandoned};
    for (int i = 0; i < step->cycles; i++) {
        if (step->accesses[i].kind == ACCESS_PUSH)
            record.pushes++;
        if (step->accesses[i].kind == ACCESS_PULL)
            record.pulls++;
    }
    return record;
}

source_line line_at(const crtmcu_debugger *self, uint16_t address)
{
    source_line found = {0};
    found.file = machine_source_at(self->machine, address, &found.line);
    return found;
}

bool same_line(source_line a, source_line b)
{
    return a.line == b.line && a.file && b.file && strcmp(a.file, b.file) == 0;
}

void trap_stack_cell(crtmcu_debugger *self, int cell, bool set)
{
    if (cell != NO_CELL)
        points_trap(&self->points, self->past.cpu->stack_cells[cell], set);
}

static void arm(crtmcu_debugger *self)
{
    if (!points_arm(&self->points))
        self->past.failed = !FAIL(&self->past.failure, "out of memory");
}

void replay_to(crtmcu_debugger *self, int64_t cycle, bool armed)
{
    history *past = &self->past;
    if (self->points.armed == armed && history_now(past) == cycle)
        return;
    int64_t run_up =
        armed && points_need_run_up(&self->points) ? history_cycle_from(past, SNIFFER_RUN_UP) : 0;
    points_disarm(&self->points);
    self->is_replaying = true;
    history_seek(past, cycle - run_up);
    if (armed)
        arm(self);
    while (!past->failed && history_now(past) < cycle)
        history_run(past, cycle);
    points_refresh(&self->points);
    self->is_replaying = false;
}

void replay_for(crtmcu_debugger *self, cpu_observer *observer, int64_t end)
{
    history *past = &self->past;
    self->is_replaying = true;
    cpu_add_observer(past->cpu, observer);
    while (!past->failed && history_now(past) < end) {
        history_run(past, end);
        hit found = self->points.armed ? points_check(&self->points, false) : (hit){0};
        if (found.number && found.cycle < self->motion.origin &&
            found.cycle > self->motion.last_hit.cycle)
            self->motion.last_hit = found;
    }
    cpu_remove_observer(past->cpu, observer);
    self->is_replaying = false;
}

const crtmcu_halt *halt_by(crtmcu_debugger *self, crtmcu_halt_cause cause, const char *message)
{
    if (self->past.failed) {
        cause = CRTMCU_HALT_FAILED;
        message = self->past.failure.message;
    }
    snprintf(self->message, sizeof self->message, "%s", message);
    self->halt = (crtmcu_halt){cause, 0, self->message};
    self->motion.is_on &= cause == CRTMCU_HALT_LIMIT;
    return &self->halt;
}

const crtmcu_halt *halt_at_hit(crtmcu_debugger *self, const hit *which)
{
    char message[sizeof self->message];
    points_describe(&self->points, which, message, sizeof message);
    points_find(&self->points, which->number)->info.hits++;
    if (halt_by(self, CRTMCU_HALT_BREAKPOINT, message)->cause == CRTMCU_HALT_BREAKPOINT)
        self->halt.breakpoint = which->number;
    return &self->halt;
}
