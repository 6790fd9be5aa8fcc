/*
 * A backward move replays history in segments, the latest first, and examines their steps in
 * reverse. In the code that is being stepped through, a segment is a short window of which every
 * step is recorded. Within a call that is stepped over, a segment runs between two checkpoints at
 * full speed, with a trap on the stack cell that the call pushed to. Breakpoints are armed
 * throughout.
 */
#include "debugger/debugger.h"

enum { FIRST_WINDOW = 256, WINDOW_GROWTH = 16, NOT_YET = -1 };

static void record_all(void *owner, const cpu_step *step)
{
    crtmcu_debugger *self = owner;
    if (self->record_count < sizeof self->records / sizeof self->records[0])
        self->records[self->record_count++] = record_of(step, self->past.cpu);
}

static bool makes_awaited_call(const motion *now, const step_record *step)
{
    return step->kind == STEP_RESET || record_pushes_to(step, now->awaited_cell);
}

static void record_last_call(void *owner, const cpu_step *step)
{
    crtmcu_debugger *self = owner;
    step_record record = record_of(step, self->past.cpu);
    if (self->motion.awaited_cell == NO_CELL || !makes_awaited_call(&self->motion, &record))
        return;
    self->records[0] = record;
    self->record_count = 1;
}

static void replay_segment(crtmcu_debugger *self)
{
    motion *now = &self->motion;
    bool records_every_step = now->move != CRTMCU_MOVE_CONTINUE && now->awaited_cell == NO_CELL;
    int64_t end = now->cursor;
    int64_t from = history_checkpoint_by(&self->past, end - 1)->cycle;
    if (records_every_step) {
        now->window = now->window ? now->window * WINDOW_GROWTH : FIRST_WINDOW;
        now->window = now->window < LONGEST_WINDOW ? now->window : LONGEST_WINDOW;
        from = end - now->window;
    }
    replay_to(self, from, true);
    now->cursor = history_now(&self->past);
    self->record_count = 0;
    cpu_observer observer = {.stepped = records_every_step ? record_all : record_last_call,
                             .owner = self,
                             .every_step = records_every_step};
    trap_stack_cell(self, now->awaited_cell, true);
    replay_for(self, &observer, end);
    trap_stack_cell(self, now->awaited_cell, false);
    if (!records_every_step && self->record_count)
        now->cursor = self->records[0].cycle;
}

/* Whether `pc` is on another source line than the candidate, which then is its line's start. */
static bool is_off_line(const crtmcu_debugger *self, uint16_t pc)
{
    source_line there = line_at(self, pc);
    return self->motion.candidate != NOT_YET && there.file && !same_line(there, self->motion.line);
}

/* Gives the position at which the move ends, or NOT_YET. */
static int64_t examine_step(crtmcu_debugger *self, const step_record *step)
{
    motion *now = &self->motion;
    if (now->awaited_cell != NO_CELL && !makes_awaited_call(now, step))
        return NOT_YET;
    now->awaited_cell = NO_CELL;
    if (now->move == CRTMCU_MOVE_INSTRUCTION || now->move == CRTMCU_MOVE_FINISH)
        return step->cycle;
    if (step->kind == STEP_RESET)
        return now->candidate != NOT_YET ? now->candidate : step->cycle;
    if (step->kind == STEP_INTERRUPT || step->abandoned)
        return NOT_YET;
    control_flow flow = opcode_table[step->opcode].flow;
    bool ends_call = flow == FLOW_RETURN && now->move != CRTMCU_MOVE_STEP;
    if (ends_call && is_off_line(self, (uint16_t)(step->next_pc - JSR_SIZE)))
        return now->candidate;
    if (ends_call || flow == FLOW_RESUME) {
        now->awaited_cell = (uint8_t)(step->s + step->pulls);
        return NOT_YET;
    }
    if (!now->line.file)
        return step->cycle;
    if (is_off_line(self, step->pc))
        return now->candidate;
    source_line there = line_at(self, step->pc);
    if (there.file) {
        now->line = there;
        now->candidate = step->cycle;
    }
    return NOT_YET;
}

static const crtmcu_halt *finish_at(crtmcu_debugger *self, int64_t target, crtmcu_halt_cause cause)
{
    hit last = self->motion.last_hit;
    bool stops_sooner = last.cycle >= target && points_find(&self->points, last.number);
    replay_to(self, stops_sooner ? last.cycle : target, false);
    if (stops_sooner)
        return halt_at_hit(self, &last);
    return halt_by(self, cause, cause == CRTMCU_HALT_DONE ? "" : "history begins here");
}

const crtmcu_halt *move_backwards(crtmcu_debugger *self, int64_t limit)
{
    motion *now = &self->motion;
    while (!self->past.failed && now->cursor > history_begin(&self->past)) {
        replay_segment(self);
        for (size_t i = self->record_count; i-- > 0;) {
            int64_t target = examine_step(self, &self->records[i]);
            if (target != NOT_YET)
                return finish_at(self, target, CRTMCU_HALT_DONE);
        }
        /*
         * A breakpoint hit before the candidate must wait, since the move may end at the candidate.
         */
        if (now->last_hit.number && now->last_hit.cycle >= now->candidate)
            return finish_at(self, now->last_hit.cycle, CRTMCU_HALT_DONE);
        if (now->cursor <= limit && now->cursor > history_begin(&self->past)) {
            replay_to(self, now->cursor, false);
            return halt_by(self, CRTMCU_HALT_LIMIT, "");
        }
    }
    if (now->candidate != NOT_YET)
        return finish_at(self, now->candidate, CRTMCU_HALT_DONE);
    return finish_at(self, history_begin(&self->past), CRTMCU_HALT_HISTORY_BEGINS);
}
