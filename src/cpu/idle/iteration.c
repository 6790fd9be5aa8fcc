/* Finds a lap that changes nothing. */
#include "cpu/interp/entries.h"

#include <string.h>

enum { BETWEEN_LOOKS = 1 << 14, MOMENT = 96 };

/* A try that fails costs about as much as 8000 cycles of the fast engine. */
enum { MAX_STEPS = 160, MIN_PATIENCE = 1 << 10, MAX_PATIENCE = 1 << 20, MAX_MISSES = 8 };

enum { CLI = 0x58, SEI = 0x78 };
enum { LDA_ZERO_PAGE = 0xA5, LDA_ABSOLUTE = 0xAD, BIT_ZERO_PAGE = 0x24, BIT_ABSOLUTE = 0x2C };
enum { AND_ZERO_PAGE = 0x25, AND_ABSOLUTE = 0x2D, AND_IMMEDIATE = 0x29 };
enum { BPL = 0x10, BVC = 0x50, BNE = 0xD0, BRANCH_IF_SET = 0x20 };

static lap_state state_of(const cpu *core, int cycle)
{
    return (lap_state){core->pc, core->a, core->x, core->y, core->s, core->p, (uint8_t)cycle};
}

/* The cells that it knows of stay, since a write's record does not tell what it replaced. */
static void begin_lap(lap *self, const cpu *core)
{
    self->cycles = 0;
    self->steps = 0;
    self->is_spoilt = false;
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

/* Those that only an earlier lap touched would make the proof fail whenever they change. */
static void drop_untouched_cells(lap *self)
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

bool lap_begins_here(const lap *self, const cpu *core)
{
    const lap_state *first = &self->states[0];
    if (first->pc != core->pc || first->a != core->a || first->x != core->x ||
        first->y != core->y || first->s != core->s || first->p != core->p)
        return false;
    for (int i = 0; i < self->cell_count; i++)
        if (self->values[i] != core->bytes[self->cells[i]] ||
            core->traps[self->cells[i]] & self->traps[i])
            return false;
    return true;
}

static void note_cell(lap *self, uint16_t cell, const cpu_access *access)
{
    self->only_reads &= !access_writes(access);
    for (int i = 0; i < self->cell_count; i++) {
        if (self->cells[i] != cell)
            continue;
        self->traps[i] |= (uint8_t)traps_for(access->kind);
        return;
    }
    self->is_spoilt |= access_writes(access) || self->cell_count == LAP_MAX_CELLS;
    if (self->cell_count < LAP_MAX_CELLS) {
        self->cells[self->cell_count] = cell;
        self->traps[self->cell_count] = (uint8_t)traps_for(access->kind);
        self->values[self->cell_count++] = access->value;
    }
}

/*
 * A port's other pins may carry a PWM or sync, so the usual ways to wait for one bit are known:
 * the rest is masked at once, or a branch goes straight back to the read, which replaces it.
 */
static uint8_t bits_heeded(const cpu *core, const cpu_access *access, bool *keeps_rest)
{
    const cpu_step *step = &core->step;
    uint8_t opcode = step->accesses[0].value;
    uint8_t next = core->bytes[core->pc];
    uint8_t operand = core->bytes[(uint16_t)(core->pc + 1)];
    bool loads = opcode == LDA_ZERO_PAGE || opcode == LDA_ABSOLUTE;
    bool tests = opcode == BIT_ZERO_PAGE || opcode == BIT_ABSOLUTE;
    if (access->kind == ACCESS_DUMMY)
        return 0;
    if (opcode == AND_ZERO_PAGE || opcode == AND_ABSOLUTE)
        return step->a;
    /* The lap may begin between the two. */
    *keeps_rest |= core->pc == core->idle.trial.states[0].pc;
    if (loads && next == AND_IMMEDIATE)
        return operand;
    uint8_t branch = next & (uint8_t)~BRANCH_IF_SET;
    uint8_t flag = branch == BPL ? FLAG_N : branch == BVC ? FLAG_V : branch == BNE ? FLAG_Z : 0;
    bool is_taken = flag && !(core->p & flag) == !(next & BRANCH_IF_SET);
    if (!is_taken || (uint16_t)(core->pc + 2 + (int8_t)operand) != step->pc)
        return 0xFF;
    *keeps_rest = true;
    if (tests)
        return flag == FLAG_Z ? step->a : flag;
    return loads && flag == FLAG_N ? FLAG_N : 0xFF;
}

static void note_access(lap *self, const cpu *core, const cpu_access *access)
{
    bool is_stack = access->kind == ACCESS_PUSH || access->kind == ACCESS_PULL;
    uint16_t cell = is_stack ? core->stack_cells[access->address & 0xFF] : access->address;
    unsigned traps = core->traps[cell];
    self->only_reads &= !is_stack;
    if (traps & core->step.traps & traps_for(access->kind) & TRAPS_OF_CHIP) {
        self->only_reads = false;
        self->is_spoilt |= self->access_count == LAP_MAX_ACCESSES;
        if (!self->is_spoilt)
            self->accesses[self->access_count++] = (lap_access){
                *access, bits_heeded(core, access, &self->keeps_other_bits), self->cycles};
    } else if (!(traps & TRAP_WRITE) && access->kind != ACCESS_DUMMY) {
        note_cell(self, cell, access);
    }
}

static void note_step(lap *self, const cpu *core)
{
    const cpu_step *step = &core->step;
    for (int i = 0; i < step->cycles; i++, self->cycles++)
        note_access(self, core, &step->accesses[i]);
    self->is_spoilt |= step->traps & ~TRAPS_OF_CHIP;
    self->unmasks |= !(core->p & FLAG_I);
    self->only_reads &= ++self->steps < LAP_MAX_STATES && step->accesses[0].value != CLI &&
                        step->accesses[0].value != SEI;
    if (self->only_reads)
        self->states[self->steps] = state_of(core, self->cycles);
}

void idle_start_over(cpu *core)
{
    idle_finder *self = &core->idle;
    self->steps_left = 0;
    if (self->next_look > core->cycle + self->patience + BETWEEN_LOOKS)
        self->next_look = core->cycle;
}

void idle_begin_try(cpu *core, bool at_mark)
{
    idle_finder *self = &core->idle;
    if (core->pc != self->trial.states[0].pc || self->trial.cell_count == LAP_MAX_CELLS)
        self->trial.cell_count = 0;
    self->steps_left =
        at_mark ? 2 * self->proof.steps + self->misses * MAX_STEPS / MAX_MISSES + 1 : MAX_STEPS;
    self->began_at_mark = at_mark;
    self->seeks_top = !at_mark;
    self->visits = 0;
    begin_lap(&self->trial, core);
}

void idle_look(cpu *core)
{
    idle_finder *self = &core->idle;
    self->next_look = core->cycle + (self->has_picture ? BETWEEN_LOOKS : MOMENT);
    if (!self->has_picture)
        memcpy(self->picture, core->bytes, sizeof self->picture);
    else if (memcmp(self->picture, core->bytes, sizeof self->picture) == 0)
        idle_begin_try(core, false);
    self->has_picture = !self->has_picture;
}

static void give_up(cpu *core)
{
    idle_finder *self = &core->idle;
    if (self->began_at_mark) {
        if (++self->misses >= MAX_MISSES)
            cpu_invalidate(core, self->trial.states[0].pc, 1);
        self->misses %= MAX_MISSES;
        return;
    }
    if (self->patience < MAX_PATIENCE)
        self->patience = self->patience ? 2 * self->patience : MIN_PATIENCE;
    self->next_look = core->cycle + self->patience;
}

static void keep_proof(cpu *core)
{
    idle_finder *self = &core->idle;
    if (core->entries[core->pc] != ENTRY_IDLE) {
        cpu_invalidate(core, core->pc, 1);
        core->entries[core->pc] = ENTRY_IDLE;
        core->has_entries = true;
    }
    drop_untouched_cells(&self->trial);
    self->proof = self->trial;
    self->has_proof = true;
    self->misses = 0;
    self->steps_left = 0;
    self->patience = 0;
}

/* At a loop's top the registers hold the least from the lap before, so a mark there holds best. */
static bool jumped_back(const cpu *core)
{
    return core->pc <= core->step.pc && core->s == core->step.s;
}

void idle_follow(cpu *core)
{
    idle_finder *self = &core->idle;
    lap *trial = &self->trial;
    if (core->step.kind != STEP_INSTRUCTION || core->step.abandoned || core->trace_all) {
        self->steps_left = 0;
        return;
    }
    note_step(trial, core);
    if (self->seeks_top && jumped_back(core)) {
        self->seeks_top = false;
        begin_lap(trial, core);
    } else if (core->pc == trial->states[0].pc) {
        if (!trial->is_spoilt && lap_begins_here(trial, core)) {
            keep_proof(core);
            return;
        }
        /* Brent's way: a lap may pass here many times, so its start moves ever more seldom. */
        self->visits++;
        if (!(self->visits & (self->visits - 1)))
            begin_lap(trial, core);
    }
    if (--self->steps_left == 0)
        give_up(core);
}
