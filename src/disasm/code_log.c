#include "disasm/code_log.h"

#include <stdlib.h>
#include <string.h>

/* The RAM and the registers of every chip lie below this. */
enum { LOWEST_ROM = 0x0400 };

enum { MAX_QUIET_RUNS = 600 };

code_log *code_log_new(void)
{
    return calloc(1, sizeof(code_log));
}

bool code_log_add_jump(code_log *self, uint16_t from, uint16_t to)
{
    size_t low = 0;
    for (size_t high = self->jump_count; low < high;) {
        size_t middle = (low + high) / 2;
        const logged_jump *each = &self->jumps[middle];
        if (each->from == from && each->to == to)
            return false;
        if (each->from < from || (each->from == from && each->to < to))
            low = middle + 1;
        else
            high = middle;
    }
    if (self->jump_count == MAX_LOGGED_JUMPS)
        return false;
    memmove(self->jumps + low + 1, self->jumps + low,
            (self->jump_count++ - low) * sizeof *self->jumps);
    self->jumps[low] = (logged_jump){from, to};
    return true;
}

/* A sweep says nothing of what the bytes are, so those that it has marked are unmarked. */
static void forget_sweep(code_log *self, uint16_t pc)
{
    for (unsigned address = self->reads[pc].first; address <= self->reads[pc].last; address++)
        if (self->readers[address] == pc) {
            self->readers[address] = 0;
            self->marks[address] &= (uint8_t)~LOG_DATA;
        }
}

/* Returns whether the read is new. */
static bool note_read(code_log *self, uint16_t pc, uint16_t address)
{
    logged_reads *reads = &self->reads[pc];
    bool widens = !reads->last || address < reads->first || address > reads->last;
    if (!reads->last || address < reads->first)
        reads->first = address;
    if (address > reads->last)
        reads->last = address;
    if (code_log_sweeps(self, pc) || self->marks[address] & LOG_DATA)
        return widens;
    self->marks[address] |= LOG_DATA;
    self->readers[address] = pc;
    if (++reads->count == MIN_SWEEP)
        forget_sweep(self, pc);
    return true;
}

static bool jumped_indirectly(const cpu *core, const opcode_info *op)
{
    if (op->flow != FLOW_RETURN)
        return op->mode == INDIRECT;
    return opcode_table[core->bytes[(uint16_t)(core->pc - JSR_SIZE)]].flow != FLOW_CALL;
}

static bool can_show_more(const cpu *core, uint16_t pc)
{
    const opcode_info *op = &opcode_table[core->bytes[pc]];
    if (op->flow == FLOW_RETURN || op->mode == INDIRECT)
        return true;
    if (!(op->reads & USES_MEMORY) || !op->index)
        return false;
    if (op->operand_size == 2)
        return core->bytes[(uint16_t)(pc + 2)] >= LOWEST_ROM >> 8;
    return op->mode == INDIRECT_X || op->mode == INDIRECT_Y;
}

static bool needs_trap(const code_log *self, uint16_t pc)
{
    return !(self->marks[pc] & LOG_CODE) ||
           (self->quiet_runs[pc] < MAX_QUIET_RUNS && can_show_more(self->cpu, pc));
}

static bool is_patched(const code_log *self, const cpu_step *step)
{
    for (unsigned i = 0; self->image && i < opcode_size(step_opcode(step)); i++)
        if (self->image[(uint16_t)(step->pc + i)] != self->cpu->bytes[(uint16_t)(step->pc + i)])
            return true;
    return false;
}

static void stepped(void *owner, const cpu_step *step)
{
    code_log *self = owner;
    if (step->kind != STEP_INSTRUCTION || step->abandoned || step->pc < LOWEST_ROM ||
        is_patched(self, step))
        return;
    /* Steps that other observers asked for are passed over, so that they do not change the log. */
    if (needs_trap(self, step->pc)) {
        bool is_new = false;
        for (int i = 0; i < step->cycles; i++)
            if (step->accesses[i].kind == ACCESS_READ && step->accesses[i].address >= LOWEST_ROM)
                is_new |= note_read(self, step->pc, step->accesses[i].address);
        if (jumped_indirectly(self->cpu, step_opcode(step)))
            is_new |= code_log_add_jump(self, step->pc, self->cpu->pc);
        self->marks[step->pc] |= LOG_CODE;
        self->quiet_runs[step->pc] = is_new ? 0 : self->quiet_runs[step->pc] + 1;
    }
    /* The findings share the trap. They have had this step already, as the first observer. */
    cpu_set_trap(self->cpu, step->pc, TRAP_FIRST, needs_trap(self, step->pc));
}

void code_log_attach(code_log *self, cpu *observed)
{
    self->cpu = observed;
    self->observer = (cpu_observer){.stepped = stepped, .owner = self};
    cpu_add_traps(observed, LOWEST_ROM, CPU_ADDRESSES - LOWEST_ROM, TRAP_FIRST);
    cpu_add_observer(observed, &self->observer);
}

void code_log_detach(code_log *self)
{
    if (self->cpu)
        cpu_remove_observer(self->cpu, &self->observer);
    self->cpu = NULL;
}

void code_log_merge(code_log *self, const code_log *other)
{
    for (unsigned at = LOWEST_ROM; at < CPU_ADDRESSES; at++) {
        if (!other->marks[at])
            continue;
        logged_reads *reads = &self->reads[at];
        const logged_reads *more = &other->reads[at];
        self->marks[at] |= other->marks[at];
        if (!self->readers[at])
            self->readers[at] = other->readers[at];
        if (other->quiet_runs[at] > self->quiet_runs[at])
            self->quiet_runs[at] = other->quiet_runs[at];
        if (more->last && (!reads->last || more->first < reads->first))
            reads->first = more->first;
        reads->last = more->last > reads->last ? more->last : reads->last;
        reads->count = more->count > reads->count ? more->count : reads->count;
    }
    for (size_t i = 0; i < other->jump_count; i++)
        code_log_add_jump(self, other->jumps[i].from, other->jumps[i].to);
}
