#include "debugger/polling.h"

#include <string.h>

#define EACH_BIT_ITS_OWN UINT64_C(0x8040201008040201)
#define EVERY_BYTE UINT64_C(0x0101010101010101)

enum { BIT_C = 0, BIT_Z = 1, BIT_V = 6, BIT_N = 7 };

/* A byte of ones for each bit of the mask. */
static uint64_t spread(unsigned mask)
{
    uint64_t bytes = 0;
    for (int bit = 0; bit < 8; bit++)
        bytes |= mask >> bit & 1 ? UINT64_C(0xFF) << 8 * bit : 0;
    return bytes;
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
        self->sites[self->site_count++] =
            (branch_site){.pc = step->pc, .is_in_handler = self->handler_depth > 0};
        self->site_numbers[step->pc] = (uint16_t)self->site_count;
    }
    branch_site *site = &self->sites[self->site_numbers[step->pc] - 1];
    int bit = 0;
    while (!(op->flags_read >> bit & 1))
        bit++;
    site->ways[opcode_branches(op, step->p)]++;
    site->source = self->flags[bit];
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

/* What ran before was the rest of a handler, and not the loop. */
static void begin_anew(polling *self)
{
    memset(self->site_numbers, 0, sizeof self->site_numbers);
    memset(self->last_runs, 0, sizeof self->last_runs);
    for (int i = 0; i < POLLING_RAM_SIZE; i++)
        self->cells[i].is_changed_by_loop = false;
    self->site_count = 0;
    self->steps = 0;
    self->instructions = 0;
    self->interrupts++;
}

static void stepped(void *owner, const cpu_step *step)
{
    polling *self = owner;
    self->was_reset |= step->kind == STEP_RESET || step->abandoned;
    if (self->was_reset)
        return;
    if (step->kind == STEP_INTERRUPT) {
        self->interrupts++;
        if (!self->handler_depth++)
            memcpy(self->interrupted_flags, self->flags, sizeof self->flags);
        return;
    }
    const opcode_info *op = step_opcode(step);
    if (!self->handler_depth) {
        self->first_pc = self->steps ? self->first_pc : step->pc;
        self->instructions += !self->last_runs[step->pc];
        self->last_runs[step->pc] = ++self->steps;
    }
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
    self->observer = (cpu_observer){.stepped = stepped, .owner = self, .every_step = true};
    cpu_add_observer(&observed->cpu, &self->observer);
}
