/*
 * A forward move goes a step at a time only in the code that it steps through. It passes over a
 * call or an interrupt at full speed, with a trap on the stack cell that the return must pull.
 */
#include "debugger/debugger.h"
#include "machine/inspect.h"

static bool passes_over(crtmcu_move move, const step_record *step)
{
    if (move == CRTMCU_MOVE_INSTRUCTION || step->abandoned)
        return false;
    if (step->kind == STEP_INTERRUPT)
        return true;
    control_flow flow = opcode_table[step->opcode].flow;
    return step->kind == STEP_INSTRUCTION && move != CRTMCU_MOVE_STEP &&
           (flow == FLOW_CALL || flow == FLOW_BREAK);
}

/* A push there means that the stack was cut back without a pull, as longjmp() does. */
static bool leaves_call(const step_record *step, int cell)
{
    return step->kind == STEP_RESET || (uint8_t)(cell - step->s - 1) < step->pulls ||
           record_pushes_to(step, cell);
}

static void await(crtmcu_debugger *self, int cell)
{
    trap_stack_cell(self, self->motion.awaited_cell, false);
    self->motion.awaited_cell = cell;
    trap_stack_cell(self, cell, true);
}

static void on_step(void *owner, const cpu_step *executed)
{
    crtmcu_debugger *self = owner;
    motion *now = &self->motion;
    step_record step = record_of(executed, self->past.cpu);
    if (now->move == CRTMCU_MOVE_CONTINUE)
        return;
    if (now->awaited_cell != NO_CELL && !leaves_call(&step, now->awaited_cell))
        return;
    now->met_reset |= step.kind == STEP_RESET;
    now->is_cut_short |= now->met_reset && (now->has_stepped || now->awaited_cell != NO_CELL);
    if (now->awaited_cell != NO_CELL) {
        await(self, NO_CELL);
        now->has_stepped |= now->move == CRTMCU_MOVE_FINISH || now->met_reset;
        self->past.cpu->stop_requested = true;
        return;
    }
    now->has_stepped |= step.kind != STEP_INTERRUPT || now->move == CRTMCU_MOVE_INSTRUCTION;
    if (passes_over(now->move, &step))
        await(self, step.s);
}

static bool has_arrived(const crtmcu_debugger *self)
{
    const motion *now = &self->motion;
    if (!now->has_stepped || now->awaited_cell != NO_CELL || self->past.cpu->held)
        return false;
    if (now->move == CRTMCU_MOVE_INSTRUCTION || now->move == CRTMCU_MOVE_FINISH)
        return true;
    if (machine_cpu_pending(self->machine))
        return false;
    source_line here = line_at(self, self->past.cpu->pc);
    return !now->line.file || now->met_reset || (here.file && !same_line(here, now->line));
}

/* While the chip is held in reset there are no steps, so this runs to the next event. */
static int64_t end_of_one_step(const history *past, int64_t limit)
{
    int64_t end = past->cpu->held ? history_cycle_from(past, sim_next(past->cpu->sim)) : 0;
    end = end < limit ? end : limit;
    return end > history_now(past) ? end : history_now(past) + 1;
}

static const crtmcu_halt *halt_at_undefined_opcode(crtmcu_debugger *self)
{
    /* A change that was replayed in the same cycle may have moved PC or replaced the opcode. */
    const crtmcu_undefined_opcode *found = machine_explain_undefined_opcode(self->machine);
    return halt_by(self, CRTMCU_HALT_UNDEFINED_OPCODE, found ? found->message : "undefined opcode");
}

static const crtmcu_halt *run(crtmcu_debugger *self, cpu_observer *observer, int64_t limit)
{
    history *past = &self->past;
    const motion *now = &self->motion;
    while (!past->failed && history_now(past) < limit) {
        observer->every_step = now->move != CRTMCU_MOVE_CONTINUE && now->awaited_cell == NO_CELL;
        history_run(past, observer->every_step ? end_of_one_step(past, limit) : limit);
        hit found = points_check(&self->points, true);
        if (past->met_undefined_opcode)
            return halt_at_undefined_opcode(self);
        if (found.number)
            return halt_at_hit(self, &found);
        if (has_arrived(self))
            return halt_by(self, CRTMCU_HALT_DONE, now->is_cut_short ? "the chip was reset" : "");
    }
    return halt_by(self, CRTMCU_HALT_LIMIT, "");
}

/* An input made while the move was paused may have triggered a breakpoint. */
static bool is_pending(const points *list)
{
    for (size_t i = 0; i < list->count; i++)
        if (list->all[i]->pending.number)
            return true;
    return false;
}

const crtmcu_halt *move_forwards(crtmcu_debugger *self, int64_t limit)
{
    replay_to(self, history_now(&self->past), true);
    hit found = is_pending(&self->points) ? points_check(&self->points, true) : (hit){0};
    if (found.number)
        return halt_at_hit(self, &found);
    cpu_observer observer = {.stepped = on_step, .owner = self};
    cpu_add_observer(self->past.cpu, &observer);
    trap_stack_cell(self, self->motion.awaited_cell, true);
    const crtmcu_halt *halt = run(self, &observer, limit);
    trap_stack_cell(self, self->motion.awaited_cell, false);
    cpu_remove_observer(self->past.cpu, &observer);
    return halt;
}
