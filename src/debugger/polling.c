#include "debugger/polling.h"

#include <string.h>

#define EACH_BIT_ITS_OWN UINT64_C(0x8040201008040201)
#define EVERY_BYTE UINT64_C(0x0101010101010101)

enum { BIT_C = 0, BIT_Z = 1, BIT_V = 6, BIT_N = 7 };
enum { RUNS_FOLLOWED = 4, SAMPLE_STEPS = 32 };

/* A byte of ones for each bit of the mask. */
static uint64_t spread(unsigned mask)
{
    /* Each byte gets its own bit of the mask, and adding $7F carries that to its top. */
    uint64_t own_bits = mask * EVERY_BYTE & EACH_BIT_ITS_OWN;
    return ((own_bits + 0x7F * EVERY_BYTE) >> 7 & EVERY_BYTE) * 0xFF;
}

static uint8_t gather(uint64_t bits)
{
    bits |= bits >> 32;
    bits |= bits >> 16;
    return (uint8_t)(bits | bits >> 8);
}

static value_source *register_in(polling *self, unsigned uses)
{
    if (uses & USES_X)
        return &self->registers[1];
    return &self->registers[uses & USES_Y ? 2 : 0];
}

static uint8_t value_before(const cpu_step *step, unsigned uses)
{
    if (uses & USES_X)
        return step->x;
    return uses & USES_Y ? step->y : step->a;
}

static value_source source_of(const polling *self, const cpu_step *step, const cpu_access *access)
{
    uint16_t address = chip_unmirror(self->chip, access->address);
    if (address >= POLLING_RAM_SIZE)
        return (value_source){0};
    const value_source *kept = &self->cells[address].source;
    if (access->kind == ACCESS_PULL || (kept->bits && kept->is_register))
        return *kept;
    return (value_source){EACH_BIT_ITS_OWN, address, step->pc, access->value,
                          variant_has_register(self->chip->variant, address)};
}

static void note_write(polling *self, const cpu_step *step, const cpu_access *access,
                       value_source source)
{
    uint16_t address = chip_unmirror(self->chip, access->address);
    if (address >= POLLING_RAM_SIZE || variant_has_register(self->chip->variant, address))
        return;
    polled_cell *cell = &self->cells[address];
    if (cell->value != access->value && self->handler_depth)
        cell->handler_pc = step->pc;
    cell->is_changed_by_loop |= cell->value != access->value && !self->handler_depth;
    cell->value = access->value;
    cell->source = source;
}

/* Of two operands, a register says more than a variable, and one that a handler changes more. */
static bool says_more(const polling *self, const value_source *a, const value_source *b)
{
    if (!a->bits || !b->bits)
        return a->bits;
    if (a->is_register != b->is_register)
        return a->is_register;
    return !a->is_register && self->cells[a->address].handler_pc;
}

static void set_flag(polling *self, int bit, value_source from, unsigned mask, uint8_t tested)
{
    self->flags[bit] = (flag_source){from, gather(from.bits & spread(mask)), tested, (uint8_t)mask};
}

static void note_branch(polling *self, const cpu_step *step, const opcode_info *op)
{
    if (!self->site_numbers[step->pc]) {
        if (self->site_count == MAX_BRANCH_SITES)
            return;
        uint16_t next = (uint16_t)(step->pc + opcode_size(op));
        self->sites[self->site_count++] =
            (branch_site){.pc = step->pc,
                          .is_in_handler = self->handler_depth > 0,
                          .successors = {next, (uint16_t)(next + (int8_t)step->accesses[1].value)},
                          .first_cycle = step->cycle};
        self->site_numbers[step->pc] = (uint16_t)self->site_count;
    }
    branch_site *site = &self->sites[self->site_numbers[step->pc] - 1];
    int bit = 0;
    while (!(op->flags_read >> bit & 1))
        bit++;
    site->ways[opcode_branches(op, step->p)]++;
    site->samples += self->sample_steps_left > 0;
    if (site->ways[0] + site->ways[1] == 3)
        site->third_cycle = step->cycle;
    /* The read may have been among the steps that were not followed. */
    if (self->flags[bit].mask || !site->source.mask)
        site->source = self->flags[bit];
}

/* Code that seldom runs, straight after steps that were not followed, shows that a branch turned.
 */
static void note_unseen_steps(polling *self, const cpu_step *step)
{
    memset(self->registers, 0, sizeof self->registers);
    memset(self->flags, 0, sizeof self->flags);
    if (step->kind != STEP_INSTRUCTION || self->runs[step->pc] == RUNS_FOLLOWED)
        return;
    for (branch_site *site = self->sites; site < self->sites + self->site_count; site++)
        for (int way = 0; way < 2; way++)
            site->ways[way] += site->successors[way] == step->pc;
}

typedef struct operand {
    value_source source;
    uint8_t value;
} operand;

static operand operand_of(polling *self, const cpu_step *step, const opcode_info *op)
{
    if (op->mode == IMMEDIATE)
        return (operand){.value = step->accesses[1].value};
    for (int i = step->cycles - 1; i > 0; i--)
        if (step->accesses[i].kind == ACCESS_PULL ||
            (step->accesses[i].kind == ACCESS_READ && op->reads & USES_MEMORY))
            return (operand){source_of(self, step, &step->accesses[i]), step->accesses[i].value};
    return (operand){*register_in(self, op->reads), value_before(step, op->reads)};
}

/* For an instruction with a register and an operand. Gives the source of its result. */
static value_source combine(polling *self, const cpu_step *step, const opcode_info *op,
                            operand given)
{
    operand held = {*register_in(self, op->reads), value_before(step, op->reads)};
    bool is_given = says_more(self, &given.source, &held.source);
    operand subject = is_given ? given : held;
    unsigned other = is_given ? held.value : given.value;
    unsigned mask = UINT8_MAX;
    if (op->mnemonic == MNEMONIC_and || op->mnemonic == MNEMONIC_bit)
        mask = other;
    else if (op->mnemonic == MNEMONIC_ora)
        mask = ~other & UINT8_MAX;
    subject.source.bits &= spread(mask);
    if (op->kind == OPCODE_ARITHMETIC || (op->kind == OPCODE_COMPARE && op->flags_written & FLAG_C))
        subject.source.bits = gather(subject.source.bits) * EVERY_BYTE;
    for (int bit = 0; bit < 8; bit++)
        if (op->flags_written >> bit & 1)
            set_flag(self, bit, subject.source, bit == BIT_N ? 0x80 : mask, subject.value);
    if (op->mnemonic == MNEMONIC_bit) {
        set_flag(self, BIT_N, given.source, 0x80, given.value);
        set_flag(self, BIT_V, given.source, 0x40, given.value);
    }
    return subject.source;
}

static value_source shift(polling *self, const opcode_info *op, operand given)
{
    bool leftwards = op->mnemonic == MNEMONIC_asl || op->mnemonic == MNEMONIC_rol;
    flag_source carry = self->flags[BIT_C];
    value_source result = given.source;
    set_flag(self, BIT_C, given.source, leftwards ? 0x80 : 1, given.value);
    result.bits = leftwards ? result.bits << 8 : result.bits >> 8;
    if (op->flags_read & FLAG_C && carry.mask && carry.read.is_register && !result.is_register) {
        result = carry.read;
        result.bits = (uint64_t)carry.mask << (leftwards ? 0 : 56);
    }
    return result;
}

static void follow_instruction(polling *self, const cpu_step *step, const opcode_info *op)
{
    operand given = operand_of(self, step, op);
    value_source result = given.source;
    bool has_two_operands = op->reads & USES_MEMORY && op->reads & (USES_A | USES_X | USES_Y) &&
                            op->kind != OPCODE_SHIFT;
    if (has_two_operands || (op->mode == IMMEDIATE && op->kind != OPCODE_LOAD)) {
        result = combine(self, step, op, given);
    } else {
        if (op->kind == OPCODE_SHIFT)
            result = shift(self, op, given);
        else if (op->kind == OPCODE_FLAG && op->flags_written & FLAG_C)
            self->flags[BIT_C] = (flag_source){0};
        else if (op->mnemonic == MNEMONIC_tsx || op->mnemonic == MNEMONIC_php)
            result = (value_source){0};
        if (op->flags_written & FLAG_Z && op->mnemonic != MNEMONIC_plp) {
            set_flag(self, BIT_Z, result, UINT8_MAX, given.value);
            set_flag(self, BIT_N, result, 0x80, given.value);
        }
    }
    const cpu_access *last = &step->accesses[step->cycles - 1];
    if (access_writes(last))
        note_write(self, step, last, result);
    else if (op->writes & (USES_A | USES_X | USES_Y))
        *register_in(self, op->writes) = result;
}

static void trap_all_code(polling *self)
{
    const crtmcu_chip *info = &self->chip->variant->info;
    cpu_add_traps(&self->chip->cpu, info->ram_base, info->ram_size, TRAP_FIRST);
    cpu_add_traps(&self->chip->cpu, info->rom_base, info->rom_size, TRAP_FIRST);
}

/* BRK and RTI keep their traps, since they tell the handlers from the loop. */
static void count_run(polling *self, const cpu_step *step, const opcode_info *op)
{
    uint8_t *runs = &self->runs[step->pc];
    if (*runs < RUNS_FOLLOWED)
        ++*runs;
    if (*runs == RUNS_FOLLOWED && op->flow != FLOW_BREAK && op->flow != FLOW_RESUME)
        cpu_set_trap(&self->chip->cpu, step->pc, TRAP_FIRST, false);
    if (self->handler_depth)
        return;
    if (!self->instructions)
        self->first_pc = step->pc;
    if (step->pc == self->first_pc)
        self->first_pc_cycle = step->cycle;
    self->instructions += !self->is_in_loop[step->pc];
    self->is_in_loop[step->pc] = true;
    self->samples += self->sample_steps_left > 0;
}

/* What ran before was the rest of a handler, and not the loop. */
static void begin_anew(polling *self)
{
    memset(self->site_numbers, 0, sizeof self->site_numbers);
    memset(self->is_in_loop, 0, sizeof self->is_in_loop);
    memset(self->runs, 0, sizeof self->runs);
    trap_all_code(self);
    for (int i = 0; i < POLLING_RAM_SIZE; i++)
        self->cells[i].is_changed_by_loop = false;
    self->site_count = 0;
    self->samples = 0;
    self->instructions = 0;
    self->interrupts++;
}

static void stepped(void *owner, const cpu_step *step)
{
    polling *self = owner;
    self->was_reset |= step->kind == STEP_RESET || step->abandoned;
    self->sample_steps_left -= self->sample_steps_left > 0;
    self->observer.every_step = self->sample_steps_left > 0;
    if (self->was_reset) {
        cpu_set_trap(&self->chip->cpu, step->pc, TRAP_FIRST, false);
        return;
    }
    if (step->cycle != self->next_cycle)
        note_unseen_steps(self, step);
    self->next_cycle = step->cycle + step->cycles;
    if (step->kind == STEP_INTERRUPT) {
        self->interrupts++;
        if (!self->handler_depth++)
            memcpy(self->interrupted_flags, self->flags, sizeof self->flags);
        return;
    }
    const opcode_info *op = step_opcode(step);
    count_run(self, step, op);
    if (op->flow == FLOW_BRANCH)
        note_branch(self, step, op);
    else if (op->flow == FLOW_NEXT)
        follow_instruction(self, step, op);
    else if (op->flow == FLOW_BREAK)
        self->handler_depth++;
    else if (op->flow == FLOW_RESUME && !self->handler_depth && !self->interrupts)
        begin_anew(self);
    else if (op->flow == FLOW_RESUME && self->handler_depth && !--self->handler_depth)
        memcpy(self->flags, self->interrupted_flags, sizeof self->flags);
}

void polling_attach(polling *self, chip *observed)
{
    self->chip = observed;
    for (int address = 0; address < POLLING_RAM_SIZE; address++)
        self->cells[address].value = observed->cpu.bytes[address];
    self->observer = (cpu_observer){.stepped = stepped, .owner = self};
    cpu_add_observer(&observed->cpu, &self->observer);
    trap_all_code(self);
}

void polling_take_sample(polling *self)
{
    self->sample_steps_left = SAMPLE_STEPS;
    self->observer.every_step = true;
    if (self->instructions)
        cpu_set_trap(&self->chip->cpu, self->first_pc, TRAP_FIRST, true);
}
