#include "disasm/evaluator.h"

/* The places of the stack that stand for what earlier callers pushed. */
enum { CALLERS_BYTES = 6 };

enum { MAX_SCALE = 64 };

static partial_value unknown(evaluator *self)
{
    return (partial_value){.kind = VALUE_INDEX, .variable = ++self->last_variable, .scale = 1};
}

static partial_value constant(int number, bool from_return)
{
    return (partial_value){
        .kind = VALUE_CONSTANT, .number = number & 0xFF, .from_return = from_return};
}

static partial_value as_index(evaluator *self, partial_value value)
{
    return value.kind == VALUE_INDEX ? value : unknown(self);
}

void evaluator_init(evaluator *self, uint16_t pc)
{
    *self = (evaluator){.pc = pc, .s = EVALUATOR_STACK - 1 - CALLERS_BYTES};
    for (int i = 0; i < 3; i++)
        self->registers[i] = unknown(self);
}

/* The register among the USES_ bits. */
static partial_value *register_in(evaluator *self, unsigned uses)
{
    if (uses & USES_X)
        return &self->registers[1];
    return &self->registers[uses & USES_Y ? 2 : 0];
}

static void set_flag(evaluator *self, unsigned flag, bool set)
{
    self->known_flags |= (uint8_t)flag;
    self->flags = (uint8_t)(set ? self->flags | flag : self->flags & ~flag);
}

static void set_nz(evaluator *self, partial_value value)
{
    if (value.kind != VALUE_CONSTANT)
        return;
    set_flag(self, FLAG_Z, !value.number);
    set_flag(self, FLAG_N, value.number & 0x80);
}

static void push(evaluator *self, partial_value value)
{
    if (self->s >= 0 && self->s < EVALUATOR_STACK)
        self->stack[self->s] = value;
    self->s--;
}

static partial_value pull(evaluator *self)
{
    self->s++;
    return self->s >= 0 && self->s < EVALUATOR_STACK ? self->stack[self->s] : unknown(self);
}

const partial_value *evaluator_cell(const evaluator *self, unsigned address)
{
    for (int i = 0; i < self->cell_count; i++)
        if (self->addresses[i] == address)
            return &self->cells[i];
    return NULL;
}

static void store_at(evaluator *self, const code_map *map, uint16_t address, partial_value value)
{
    if (!variant_has_ram(map->variant, address) &&
        !(self->is_concrete && variant_has_register(map->variant, address)))
        return;
    int i = 0;
    while (i < self->cell_count && self->addresses[i] != address)
        i++;
    if (i == EVALUATOR_CELLS) {
        /* It gives up the latest cell that has nothing to do with the return address. */
        for (i--; i && self->cells[i].from_return;)
            i--;
    } else if (i == self->cell_count) {
        self->cell_count++;
    }
    self->addresses[i] = address;
    self->cells[i] = value;
}

void evaluator_set_cell(evaluator *self, const code_map *map, uint16_t address, uint8_t value)
{
    store_at(self, map, address, constant(value, false));
}

static partial_value load_at(evaluator *self, const code_map *map, uint16_t address)
{
    if (code_map_has(map, address))
        return (partial_value){
            .kind = VALUE_CONSTANT, .number = map->bytes[address], .origin = address};
    const partial_value *cell = evaluator_cell(self, address);
    if (cell)
        return *cell;
    if (self->is_concrete)
        return constant(self->fill, false);
    partial_value fresh = unknown(self);
    if (self->cell_count < EVALUATOR_CELLS / 2)
        store_at(self, map, address, fresh);
    return fresh;
}

/* The sum of an address and an index. Its `number` has all 16 bits. */
static partial_value indexed(evaluator *self, int32_t base, partial_value index)
{
    if (index.kind == VALUE_ENTRY)
        index = unknown(self);
    index.number += index.kind == VALUE_STACK ? base & 0xFF : base;
    return index;
}

static partial_value through_pointer(evaluator *self, const code_map *map, unsigned pointer,
                                     partial_value index)
{
    partial_value low = load_at(self, map, pointer & 0xFF);
    partial_value high = load_at(self, map, (pointer + 1) & 0xFF);
    if (high.kind == VALUE_CONSTANT && low.kind == VALUE_CONSTANT)
        return indexed(self, high.number * 256 + low.number, index);
    if (high.kind == VALUE_CONSTANT && low.kind == VALUE_INDEX && index.kind == VALUE_CONSTANT)
        return indexed(self, high.number * 256 + index.number, low);
    return unknown(self);
}

static partial_value effective_address(evaluator *self, const code_map *map, const instruction *at)
{
    partial_value index = at->op.index ? *register_in(self, at->op.index) : constant(0, false);
    if (at->op.mode == INDIRECT_Y)
        return through_pointer(self, map, at->operand, index);
    if (at->op.mode != INDIRECT_X)
        return indexed(self, at->operand, index);
    return index.kind == VALUE_CONSTANT
               ? through_pointer(self, map, at->operand + (unsigned)index.number,
                                 constant(0, false))
               : unknown(self);
}

static bool is_on_stack(partial_value address)
{
    return address.kind == VALUE_STACK && address.number >= 0 && address.number < EVALUATOR_STACK;
}

static partial_value load(evaluator *self, const code_map *map, const instruction *at)
{
    if (at->op.mode == IMMEDIATE)
        return load_at(self, map, (uint16_t)(at->address + 1));
    if (!at->reads)
        return *register_in(self, at->op.reads);
    if (self->ignores_memory)
        return unknown(self);
    partial_value address = effective_address(self, map, at);
    if (address.kind == VALUE_CONSTANT)
        return load_at(self, map, (uint16_t)address.number);
    if (is_on_stack(address))
        return self->stack[address.number];
    /* A table's base can lie a little below the image, if its first index is not 0. */
    if (address.kind != VALUE_INDEX || address.number > map->last ||
        address.number + UINT8_MAX < map->first)
        return unknown(self);
    address.kind = VALUE_ENTRY;
    address.from_return = false;
    return address;
}

static void store(evaluator *self, const code_map *map, const instruction *at, partial_value value)
{
    if (!at->writes) {
        *register_in(self, at->op.writes) = value;
        return;
    }
    partial_value address = effective_address(self, map, at);
    /* A buffer that is being filled must not crowd out the variables. */
    if (at->op.index && address.kind == VALUE_CONSTANT && self->cell_count >= EVALUATOR_CELLS / 2 &&
        !evaluator_cell(self, (uint16_t)address.number))
        return;
    if (address.kind == VALUE_CONSTANT)
        store_at(self, map, (uint16_t)address.number, value);
    else if (is_on_stack(address))
        self->stack[address.number] = value;
}

static partial_value logic(evaluator *self, mnemonic_id which, partial_value b)
{
    partial_value a = self->registers[0];
    if (a.kind == VALUE_CONSTANT && b.kind == VALUE_CONSTANT) {
        int either = which == MNEMONIC_ora ? a.number | b.number : a.number ^ b.number;
        return constant(which == MNEMONIC_and ? a.number & b.number : either, a.from_return);
    }
    partial_value result = unknown(self);
    if (b.kind != VALUE_CONSTANT || !b.number)
        return result;
    if (which == MNEMONIC_ora) {
        set_flag(self, FLAG_Z, false);
        if (b.number & 0x80)
            set_flag(self, FLAG_N, true);
    } else if (which == MNEMONIC_and) {
        if (!(b.number & 0x80))
            set_flag(self, FLAG_N, false);
        result.scale = (uint8_t)(b.number & -b.number);
        result.count = (uint16_t)(b.number / result.scale + 1);
    }
    return result;
}

/* A sum with an index is taken not to carry, which is so for the first entry of a table. */
static partial_value add(evaluator *self, partial_value a, partial_value b, int carry)
{
    bool from_return = a.from_return || b.from_return;
    if (a.kind == VALUE_CONSTANT && b.kind == VALUE_CONSTANT && carry >= 0) {
        set_flag(self, FLAG_C, a.number + b.number + carry > UINT8_MAX);
        return constant(a.number + b.number + carry, from_return);
    }
    partial_value sum = a.kind == VALUE_CONSTANT ? b : a;
    partial_value other = a.kind == VALUE_CONSTANT ? a : b;
    if (sum.kind == VALUE_STACK && other.kind == VALUE_CONSTANT && carry >= 0) {
        sum.number += other.number + carry;
        return sum;
    }
    if (sum.kind != VALUE_INDEX)
        return unknown(self);
    if (other.kind == VALUE_INDEX && other.variable == sum.variable && sum.scale < MAX_SCALE)
        sum.scale = (uint8_t)(sum.scale + other.scale);
    else if (other.kind != VALUE_CONSTANT)
        return unknown(self);
    sum.number += other.number + (carry > 0);
    sum.from_return = from_return;
    if (from_return)
        set_flag(self, FLAG_C, false);
    return sum;
}

/* `carry` is -1 if it is not known. */
static partial_value arithmetic(evaluator *self, mnemonic_id which, partial_value value, int carry)
{
    partial_value a = self->registers[0];
    if (which == MNEMONIC_adc)
        return add(self, a, value, carry);
    if (which == MNEMONIC_sbc)
        return a.kind == VALUE_CONSTANT && value.kind == VALUE_CONSTANT
                   ? add(self, a, constant(~value.number, value.from_return), carry)
                   : unknown(self);
    int change = which == MNEMONIC_inc || which == MNEMONIC_inx || which == MNEMONIC_iny ? 1 : -1;
    if (value.kind == VALUE_CONSTANT)
        return constant(value.number + change, value.from_return);
    if (value.kind != VALUE_STACK)
        value = as_index(self, value);
    value.number += change;
    return value;
}

static partial_value shift(evaluator *self, mnemonic_id which, partial_value value, int carry)
{
    bool leftwards = which == MNEMONIC_asl || which == MNEMONIC_rol;
    int in = which == MNEMONIC_asl || which == MNEMONIC_lsr ? 0 : carry;
    if (value.kind == VALUE_CONSTANT && in >= 0) {
        set_flag(self, FLAG_C, value.number & (leftwards ? 0x80 : 1));
        return constant(leftwards ? value.number << 1 | in : value.number >> 1 | in << 7, false);
    }
    value = as_index(self, value);
    if (which == MNEMONIC_lsr)
        set_flag(self, FLAG_N, false);
    if (which == MNEMONIC_lsr && value.scale > 1 && value.scale % 2 == 0 && !value.number) {
        value.scale /= 2;
        return value;
    }
    if (which != MNEMONIC_asl || value.scale >= MAX_SCALE)
        return unknown(self);
    value.scale = (uint8_t)(value.scale * 2);
    value.number *= 2;
    return value;
}

static void compare(evaluator *self, partial_value a, partial_value b)
{
    if (b.kind != VALUE_CONSTANT)
        return;
    if (a.kind == VALUE_CONSTANT) {
        set_flag(self, FLAG_C, a.number >= b.number);
        set_nz(self, constant(a.number - b.number, false));
    } else if (a.kind == VALUE_INDEX && a.scale && b.number > a.number) {
        self->compared = a;
        self->compared.count = (uint16_t)((b.number - a.number + a.scale - 1) / a.scale);
    }
}

static void test_bits(evaluator *self, partial_value value)
{
    if (value.kind != VALUE_CONSTANT)
        return;
    set_flag(self, FLAG_N, value.number & FLAG_N);
    set_flag(self, FLAG_V, value.number & FLAG_V);
    if (self->registers[0].kind == VALUE_CONSTANT)
        set_flag(self, FLAG_Z, !(value.number & self->registers[0].number));
}

static void use_stack(evaluator *self, mnemonic_id which)
{
    partial_value *x = &self->registers[1];
    if (which == MNEMONIC_pha) {
        push(self, self->registers[0]);
    } else if (which == MNEMONIC_php) {
        partial_value flags = unknown(self);
        flags.origin = (uint16_t)(self->known_flags << 8 | self->flags);
        push(self, flags);
    } else if (which == MNEMONIC_pla) {
        self->registers[0] = pull(self);
        self->registers[0].is_link = false;
        set_nz(self, self->registers[0]);
    } else if (which == MNEMONIC_plp) {
        partial_value flags = pull(self);
        self->known_flags = flags.kind == VALUE_INDEX ? (uint8_t)(flags.origin >> 8) : 0;
        self->flags = (uint8_t)flags.origin;
    } else if (which == MNEMONIC_tsx) {
        *x = (partial_value){.kind = VALUE_STACK, .number = self->s};
    } else {
        self->s = x->kind == VALUE_STACK ? x->number : EVALUATOR_STACK - 1 - CALLERS_BYTES;
    }
}

void evaluator_step(evaluator *self, const code_map *map, const instruction *at)
{
    mnemonic_id which = at->op.mnemonic;
    int carry = self->known_flags & FLAG_C ? self->flags & FLAG_C : -1;
    partial_value value = load(self, map, at);
    self->pc = (uint16_t)(at->address + at->size);
    self->known_flags &= (uint8_t)~at->op.flags_written;
    if (at->op.flags_written & FLAG_C)
        self->compared.count = 0;
    if (at->op.kind == OPCODE_LOGIC)
        value = logic(self, which, value);
    else if (at->op.kind == OPCODE_ARITHMETIC)
        value = arithmetic(self, which, value, carry);
    else if (at->op.kind == OPCODE_SHIFT)
        value = shift(self, which, value, carry);
    else if (which == MNEMONIC_bit)
        test_bits(self, value);
    else if (at->op.kind == OPCODE_COMPARE)
        compare(self, *register_in(self, at->op.reads), value);
    else if (at->op.kind == OPCODE_FLAG)
        set_flag(self, at->op.flags_written, which == MNEMONIC_sec);
    else if (at->op.kind == OPCODE_STACK)
        use_stack(self, which);
    if (at->op.kind == OPCODE_STACK || !at->op.writes)
        return;
    store(self, map, at, value);
    if (at->op.flags_written & FLAG_Z)
        set_nz(self, value);
}

bool evaluator_decides(const evaluator *self, const instruction *branch, bool *taken)
{
    *taken = opcode_branches(&branch->op, self->flags);
    return self->known_flags & branch->op.flags_read;
}

static void apply_bound(partial_value *value, const partial_value *compared)
{
    if (value->kind != VALUE_INDEX || value->variable != compared->variable)
        return;
    value->count = compared->count;
    value->is_compared = true;
}

void evaluator_branch(evaluator *self, const instruction *branch, bool taken)
{
    bool is_set = taken == branch->op.branches_if_set;
    self->pc = taken ? branch->operand : (uint16_t)(branch->address + branch->size);
    set_flag(self, branch->op.flags_read, is_set);
    if (branch->op.flags_read != FLAG_C || is_set || !self->compared.count)
        return;
    for (int i = 0; i < 3; i++)
        apply_bound(&self->registers[i], &self->compared);
    for (int i = 0; i < self->cell_count; i++)
        apply_bound(&self->cells[i], &self->compared);
}

void evaluator_call(evaluator *self, const instruction *call, bool is_link)
{
    int last_byte = call->address + JSR_SIZE - 1;
    for (int shifted = 8; shifted >= 0; shifted -= 8) {
        partial_value half = constant(last_byte >> shifted, !is_link);
        half.is_link = is_link;
        push(self, half);
    }
    self->pc = call->operand;
}

void evaluator_skip_call(evaluator *self, const instruction *call)
{
    self->registers[0] = unknown(self);
    self->known_flags = 0;
    self->compared.count = 0;
    self->pc = (uint16_t)(call->address + call->size);
}

bool evaluator_jump(evaluator *self, const code_map *map, const instruction *at,
                    partial_address *to)
{
    *to = (partial_address){.jump = at->address, .is_one_less = at->op.flow == FLOW_RETURN};
    if (at->op.mode == INDIRECT) {
        to->low = load_at(self, map, at->operand);
        to->high = load_at(self, map, (at->operand & 0xFF00) | ((at->operand + 1) & 0xFF));
        return false;
    }
    if (at->op.flow == FLOW_RESUME)
        pull(self);
    to->low = pull(self);
    to->high = pull(self);
    if (!to->low.is_link || !to->high.is_link)
        return false;
    self->pc = constant_target(to);
    return true;
}

/* Unknown values count for nothing, so that a loop which only makes more of them ends. */
static uint32_t hash_value(unsigned place, const partial_value *value)
{
    if (value->kind == VALUE_INDEX || value->kind == VALUE_ENTRY)
        return 0;
    uint32_t hash = ((place << 9) + (uint32_t)value->number + 1) * 0x9E3779B1U;
    return (hash ^ hash >> 15) * 0x85EBCA6BU;
}

uint32_t evaluator_hash(const evaluator *self)
{
    uint32_t hash = ((uint32_t)self->pc << 16 | (uint32_t)(uint8_t)self->s << 8 |
                     (self->flags & self->known_flags)) *
                    0xC2B2AE35U;
    for (unsigned i = 0; i < 3; i++)
        hash += hash_value(MAP_SIZE + i, &self->registers[i]);
    for (int i = self->s < 0 ? 0 : self->s + 1; i < EVALUATOR_STACK; i++)
        hash += hash_value(MAP_SIZE + 3U + (unsigned)i, &self->stack[i]);
    for (int i = 0; i < self->cell_count; i++)
        hash += hash_value(self->addresses[i], &self->cells[i]);
    return hash;
}
