#include "cpu/idle.h"

#include "cpu/engines.h"
#include "cpu/entries.h"

#include <string.h>

/* A try that fails costs about as much as 3000 cycles of the fast engine. */
enum { MOST_STEPS = 160, LEAST_PATIENCE = 1 << 10, MOST_PATIENCE = 1 << 19, MOST_MISSES = 8 };

enum { LDA_ZERO_PAGE = 0xA5, LDA_ABSOLUTE = 0xAD, BIT_ZERO_PAGE = 0x24, BIT_ABSOLUTE = 0x2C };
enum { AND_ZERO_PAGE = 0x25, AND_ABSOLUTE = 0x2D, AND_IMMEDIATE = 0x29 };
enum { BPL = 0x10, BVC = 0x50, BNE = 0xD0, BRANCH_IF_SET = 0x20 };

static void begin_lap(cpu *core)
{
    idle_finder *self = &core->idle;
    self->pc = core->pc;
    memcpy(self->registers, (uint8_t[]){core->a, core->x, core->y, core->s, core->p}, 5);
    self->began = core->cycle;
    self->steps = 0;
    self->is_spoilt = false;
    self->unmasks = false;
    self->access_count = 0;
    for (int i = 0; i < self->cell_count; i++)
        self->values[i] = core->bytes[self->cells[i]];
}

static void end_try(cpu *core, bool is_fair)
{
    idle_finder *self = &core->idle;
    self->steps_left = 0;
    if (self->began_at_mark && !self->has_found && is_fair && ++self->misses >= MOST_MISSES)
        cpu_forget_code(core, self->pc, 1);
    if (!self->began_at_mark && !self->has_found && self->patience < MOST_PATIENCE)
        self->patience = self->patience ? 2 * self->patience : LEAST_PATIENCE;
    if (!self->began_at_mark || self->has_found)
        self->next_look = core->cycle + self->patience;
}

void idle_start_over(cpu *core)
{
    idle_finder *self = &core->idle;
    self->steps_left = 0;
    if (self->next_look > core->cycle + self->patience)
        self->next_look = core->cycle + self->patience;
}

void idle_begin(cpu *core, bool at_mark)
{
    idle_finder *self = &core->idle;
    if (core->pc != self->pc)
        self->cell_count = 0;
    self->steps_left =
        at_mark ? 3 * self->lap_steps + 2 + self->misses * MOST_STEPS / MOST_MISSES : MOST_STEPS;
    self->began_at_mark = at_mark;
    self->has_found = false;
    self->visits = 0;
    self->crowded_laps = 0;
    begin_lap(core);
}

static void note_write(cpu *core, const cpu_access *access)
{
    idle_finder *self = &core->idle;
    uint16_t cell =
        access->kind == ACCESS_PUSH ? core->stack_cells[access->address & 0xFF] : access->address;
    for (int i = 0; i < self->cell_count; i++)
        if (self->cells[i] == cell)
            return;
    self->is_spoilt = true;
    if (self->cell_count < IDLE_MOST_CELLS)
        self->cells[self->cell_count++] = cell;
}

/*
 * A port's other pins may carry a PWM or sync, so the usual ways to wait for one bit are known:
 * the rest is masked at once, or a branch goes straight back to the read, which replaces it.
 */
static uint8_t bits_heeded(const cpu *core, const cpu_access *access)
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
    if (loads && next == AND_IMMEDIATE)
        return operand;
    uint8_t branch = next & (uint8_t)~BRANCH_IF_SET;
    uint8_t flag = branch == BPL ? FLAG_N : branch == BVC ? FLAG_V : branch == BNE ? FLAG_Z : 0;
    bool is_taken = flag && !(core->p & flag) == !(next & BRANCH_IF_SET);
    if (!is_taken || (uint16_t)(core->pc + 2 + (int8_t)operand) != step->pc)
        return 0xFF;
    if (tests)
        return flag == FLAG_Z ? step->a : flag;
    return loads && flag == FLAG_N ? FLAG_N : 0xFF;
}

static void note_accesses(cpu *core)
{
    idle_finder *self = &core->idle;
    const cpu_step *step = &core->step;
    for (const cpu_access *each = step->accesses + 1; each < step->accesses + step->cycles;
         each++) {
        bool is_stack = each->address >> 8 == 1 && each->kind != ACCESS_READ &&
                        each->kind != ACCESS_WRITE && each->kind != ACCESS_REWRITE;
        bool writes = access_writes(each);
        if (step->traps && !is_stack &&
            core->traps[each->address] & (writes ? TRAP_WRITE : TRAP_READ)) {
            self->is_spoilt |= self->access_count == IDLE_MOST_ACCESSES;
            if (!self->is_spoilt)
                self->accesses[self->access_count++] =
                    (idle_access){*each, bits_heeded(core, each)};
        } else if (writes) {
            note_write(core, each);
        }
    }
}

void idle_follow(cpu *core)
{
    idle_finder *self = &core->idle;
    const cpu_step *step = &core->step;
    if (step->kind != STEP_INSTRUCTION || step->abandoned || core->hears_all) {
        end_try(core, false);
        return;
    }
    self->steps++;
    self->is_spoilt |= step->traps & ~TRAPS_OF_CHIP;
    self->unmasks |= !(core->p & FLAG_I);
    if (step->traps || access_writes(&step->accesses[step->cycles - 1]) || step->cycles >= 6)
        note_accesses(core);
    if (--self->steps_left == 0)
        end_try(core, true);
}

static bool lap_changed_nothing(const cpu *core)
{
    const idle_finder *self = &core->idle;
    if (self->is_spoilt ||
        memcmp(self->registers, (uint8_t[]){core->a, core->x, core->y, core->s, core->p}, 5) != 0)
        return false;
    for (int i = 0; i < self->cell_count; i++)
        if (self->values[i] != core->bytes[self->cells[i]])
            return false;
    return true;
}

static void mark_loop(cpu *core)
{
    idle_finder *self = &core->idle;
    if (core->entries[core->pc] != ENTRY_IDLE) {
        cpu_forget_code(core, core->pc, 1);
        core->entries[core->pc] = ENTRY_IDLE;
        core->has_entries = true;
        self->patience = LEAST_PATIENCE;
    }
    self->has_found = true;
    self->misses = 0;
    self->visits = 0;
    self->lap_steps = self->steps;
    self->steps_left = 2 * self->steps + 1;
}

/* With register accesses the last lap is left to run: it clears the watchdog at the right time. */
static int64_t laps_to_skip(cpu *core, int64_t limit, int64_t lap, bool *is_idle)
{
    const idle_finder *self = &core->idle;
    if (self->access_count)
        cpu_meet_machine(core);
    for (int i = 0; i < self->access_count; i++) {
        const idle_access *each = &self->accesses[i];
        sim_time until = core->bus.repeats_until(core->bus.owner, &each->access, each->bits);
        *is_idle &= until != 0;
        if (until < cpu_cycle_time(core, limit))
            limit = cpu_cycle_from(core, until);
    }
    return limit - core->cycle < lap ? 0 : (limit - core->cycle) / lap - (self->access_count > 0);
}

bool idle_skip(cpu *core, int64_t limit)
{
    idle_finder *self = &core->idle;
    if (self->steps == 0)
        return false;
    int64_t lap = core->cycle - self->began;
    bool is_idle = lap_changed_nothing(core) && !(core->irq && self->unmasks);
    int64_t laps = is_idle ? laps_to_skip(core, limit, lap, &is_idle) : 0;
    if (is_idle) {
        mark_loop(core);
        core->cycle += laps * lap;
    } else {
        /* Brent's way: a lap may pass here many times, so its start moves ever more seldom. */
        self->visits++;
        if (self->visits & (self->visits - 1))
            return false;
    }
    begin_lap(core);
    /* Where events crowd, the fast engine does better. */
    if (is_idle && laps <= 0 && self->crowded_laps++ >= 2)
        end_try(core, false);
    if (laps > 0)
        self->crowded_laps = 0;
    return is_idle && laps > 0;
}
