/* Finds an idle loop: an iteration that leaves the CPU and its memory as it found them. */
#include "cpu/idle/idle.h"

#include <string.h>

/* In cycles: from one RAM copy to the next, and from a copy to its comparison. */
enum { CHECK_INTERVAL = 1 << 14, COMPARE_DELAY = 96 };

/* A recording that finds nothing costs about as much as 8000 cycles of the fast engine. */
enum { MAX_STEPS = 160, MIN_BACKOFF = 1 << 10, MAX_BACKOFF = 1 << 20, MAX_MISSES = 8 };

static iteration_state state_of(const cpu *core, int cycle)
{
    return (iteration_state){core->pc, core->a, core->x, core->y, core->s, core->p, (uint8_t)cycle};
}

/* The list of cells is kept, since the record of a write does not tell what it replaced. */
static void begin_iteration(iteration *self, const cpu *core)
{
    self->cycles = 0;
    self->steps = 0;
    self->is_unusable = false;
    self->only_reads = true;
    self->unmasks = false;
    self->keeps_other_bits = false;
    self->states[0] = state_of(core, 0);
    self->access_count = 0;
    for (int i = 0; i < self->cell_count; i++) {
        self->values[i] = core->bytes[self->cells[i]];
        self->traps[i] = 0;
    }
}

/* A change in a cell that only an earlier iteration touched must not keep the loop from matching.
 */
static void drop_untouched_cells(iteration *self)
{
    int kept = 0;
    for (int i = 0; i < self->cell_count; i++) {
        self->cells[kept] = self->cells[i];
        self->values[kept] = self->values[i];
        self->traps[kept] = self->traps[i];
        kept += self->traps[i] != 0;
    }
    self->cell_count = kept;
}

bool iteration_begins_here(const iteration *self, const cpu *core)
{
    const iteration_state *first = &self->states[0];
    if (first->pc != core->pc || first->a != core->a || first->x != core->x ||
        first->y != core->y || first->s != core->s || first->p != core->p)
        return false;
    for (int i = 0; i < self->cell_count; i++)
        if (self->values[i] != core->bytes[self->cells[i]] ||
            core->traps[self->cells[i]] & self->traps[i])
            return false;
    return true;
}

static void record_cell(iteration *self, uint16_t cell, const cpu_access *access)
{
    self->only_reads &= !access_writes(access);
    for (int i = 0; i < self->cell_count; i++) {
        if (self->cells[i] != cell)
            continue;
        self->traps[i] |= (uint8_t)traps_for(access->kind);
        return;
    }
    self->is_unusable |= access_writes(access) || self->cell_count == ITERATION_MAX_CELLS;
    if (self->cell_count < ITERATION_MAX_CELLS) {
        self->cells[self->cell_count] = cell;
        self->traps[self->cell_count] = (uint8_t)traps_for(access->kind);
        self->values[self->cell_count++] = access->value;
    }
}

/*
 * Which bits of a register's value the loop depends on. A port's other pins may carry a PWM or
 * sync, so the usual ways to wait for one bit are recognised: the other bits are masked at once, or
 * a branch goes straight back to the read, which replaces them. Sets *keeps_rest if they stay in A
 * or P at the end of an iteration.
 */
static uint8_t bits_used(const cpu *core, const cpu_access *access, bool *keeps_rest)
{
    const cpu_step *step = &core->step;
    const opcode_info *op = step_opcode(step);
    mnemonic_id reader = opcode_names_its_data(op) ? op->mnemonic : MNEMONIC_UNDEFINED;
    if (access->kind == ACCESS_DUMMY)
        return 0;
    if (reader == MNEMONIC_and)
        return step->a;
    /* The iteration may begin between the read and the instruction that uses it. */
    *keeps_rest |= core->pc == core->engines.idle.candidate.states[0].pc;
    const opcode_info *next = &opcode_table[core->bytes[core->pc]];
    uint8_t operand = core->bytes[(uint16_t)(core->pc + 1)];
    if (reader == MNEMONIC_lda && next->mnemonic == MNEMONIC_and && next->mode == IMMEDIATE)
        return operand;
    uint8_t flag = next->flags_read;
    if (!opcode_branches(next, core->p) || flag == FLAG_C ||
        (uint16_t)(core->pc + 2 + (int8_t)operand) != step->pc)
        return 0xFF;
    *keeps_rest = true;
    if (reader == MNEMONIC_bit)
        return flag == FLAG_Z ? step->a : flag;
    return reader == MNEMONIC_lda && flag == FLAG_N ? FLAG_N : 0xFF;
}

static void record_access(iteration *self, const cpu *core, const cpu_access *access)
{
    bool is_stack = access->kind == ACCESS_PUSH || access->kind == ACCESS_PULL;
    uint16_t cell = is_stack ? core->stack_cells[access->address & 0xFF] : access->address;
    unsigned traps = core->traps[cell];
    self->only_reads &= !is_stack;
    if (traps & core->step.traps & traps_for(access->kind) & TRAPS_OF_CHIP) {
        self->only_reads = false;
        self->is_unusable |= self->access_count == ITERATION_MAX_ACCESSES;
        if (!self->is_unusable)
            self->accesses[self->access_count++] = (iteration_access){
                *access, bits_used(core, access, &self->keeps_other_bits), self->cycles};
    } else if (!(traps & TRAP_WRITE) && access->kind != ACCESS_DUMMY) {
        record_cell(self, cell, access);
    }
}

static void record_step(iteration *self, const cpu *core)
{
    const cpu_step *step = &core->step;
    for (int i = 0; i < step->cycles; i++, self->cycles++)
        record_access(self, core, &step->accesses[i]);
    self->is_unusable |= step->traps & ~TRAPS_OF_CHIP || step_opcode(step)->flow == FLOW_RESUME;
    self->unmasks |= !(core->p & FLAG_I);
    self->only_reads &=
        ++self->steps < ITERATION_MAX_STATES && !(step_opcode(step)->flags_written & FLAG_I);
    if (self->only_reads)
        self->states[self->steps] = state_of(core, self->cycles);
}

void idle_begin_run(cpu *core)
{
    idle_state *self = &core->engines.idle;
    self->steps_left = 0;
    if (self->next_check > core->cycle + self->backoff + CHECK_INTERVAL)
        self->next_check = core->cycle;
}

void idle_begin_recording(cpu *core, bool at_mark)
{
    idle_state *self = &core->engines.idle;
    if (core->pc != self->candidate.states[0].pc ||
        self->candidate.cell_count == ITERATION_MAX_CELLS)
        self->candidate.cell_count = 0;
    self->steps_left =
        at_mark ? 2 * self->loop.steps + self->misses * MAX_STEPS / MAX_MISSES + 1 : MAX_STEPS;
    self->began_at_mark = at_mark;
    self->seeks_top = !at_mark;
    self->visits = 0;
    begin_iteration(&self->candidate, core);
}

void idle_check(cpu *core)
{
    idle_state *self = &core->engines.idle;
    self->next_check = core->cycle + (self->has_ram_copy ? CHECK_INTERVAL : COMPARE_DELAY);
    if (!self->has_ram_copy)
        memcpy(self->ram_copy, core->bytes, sizeof self->ram_copy);
    else if (memcmp(self->ram_copy, core->bytes, sizeof self->ram_copy) == 0)
        idle_begin_recording(core, false);
    self->has_ram_copy = !self->has_ram_copy;
}

static void back_off(cpu *core)
{
    idle_state *self = &core->engines.idle;
    if (self->began_at_mark) {
        if (++self->misses >= MAX_MISSES)
            cpu_invalidate(core, self->candidate.states[0].pc, 1);
        self->misses %= MAX_MISSES;
        return;
    }
    if (self->backoff < MAX_BACKOFF)
        self->backoff = self->backoff ? 2 * self->backoff : MIN_BACKOFF;
    self->next_check = core->cycle + self->backoff;
}

static void keep_loop(cpu *core)
{
    idle_state *self = &core->engines.idle;
    if (!cpu_is_at_idle_mark(core)) {
        fast_set_idle_mark(core, core->pc);
        native_invalidate(core, core->pc, 1);
    }
    drop_untouched_cells(&self->candidate);
    self->loop = self->candidate;
    self->has_loop = true;
    self->misses = 0;
    self->steps_left = 0;
    self->backoff = 0;
}

/* At a loop's top the registers depend least on the iteration before, so a mark there matches most
 * often. */
static bool jumped_back(const cpu *core)
{
    return core->pc <= core->step.pc && core->s == core->step.s;
}

void idle_record_step(cpu *core)
{
    idle_state *self = &core->engines.idle;
    iteration *candidate = &self->candidate;
    if (core->step.kind != STEP_INSTRUCTION || core->step.abandoned ||
        core->engines.sync.trace_all) {
        self->steps_left = 0;
        return;
    }
    record_step(candidate, core);
    if (self->seeks_top && jumped_back(core)) {
        self->seeks_top = false;
        begin_iteration(candidate, core);
    } else if (core->pc == candidate->states[0].pc) {
        if (!candidate->is_unusable && iteration_begins_here(candidate, core)) {
            keep_loop(core);
            return;
        }
        /* An iteration may pass here many times. As in Brent's cycle detection, its start moves
         * only after 1, 2, 4... visits. */
        self->visits++;
        if (!(self->visits & (self->visits - 1)))
            begin_iteration(candidate, core);
    }
    if (--self->steps_left == 0)
        back_off(core);
}
