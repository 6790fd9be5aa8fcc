/* The addressing modes. Each tests all of its traps before anything changes. */
#include "cpu/native/x86_64/writer.h"

#if NATIVE_X86_64

enum { PAGE = 0x100 };

void test_traps(writer *self, x86_register index, int32_t address, unsigned traps)
{
    if (!traps)
        return;
    x86_test(&self->as, BYTE, memory(REG_CPU, index, 0, CPU_OFFSET(traps) + address),
             constant((int32_t)traps));
    jump_later(self, IF_NOT_ZERO, NATIVE_TRAP);
}

/* ---- Pinned cells ---- */

x86_operand readable(const writer *self, x86_operand place)
{
    for (int pin = 0; pin < REGION_PINS && place.kind == IN_MEMORY && place.index == NO_INDEX;
         pin++)
        if (place.value == cell_at(NO_INDEX, self->cache->region.pins[pin]).value)
            return reg(REG_PIN(pin));
    return place;
}

static void reload_pins_from(writer *self, unsigned lowest)
{
    const uint8_t *pins = self->cache->region.pins;
    for (int pin = 0; pin < REGION_PINS; pin++)
        if (pins[pin] >= lowest)
            x86_load(&self->as, BYTE, REG_PIN(pin), cell_at(NO_INDEX, pins[pin]));
}

void reload_pins(writer *self)
{
    reload_pins_from(self, 0);
}

void reload_pins_if_hit(writer *self)
{
    const uint8_t *pins = self->cache->region.pins;
    int highest = 0;
    for (int pin = 0; pin < REGION_PINS; pin++)
        highest = pins[pin] > highest ? pins[pin] : highest;
    x86_alu_op(&self->as, CMP, DWORD, reg(RAX), constant(highest + 1));
    pending_jump *hit = jump_later(self, IF_CARRY, JUMP_TO_PINS);
    hit->resume = self->as.size;
}

void write_store(writer *self, x86_operand place, x86_register value)
{
    assembler *as = &self->as;
    x86_operand copy = readable(self, place);
    if (self->node->is_predicated) {
        /* If the branch is taken, the cell gets its old value again. */
        x86_register chosen = copy.kind == IN_REGISTER ? copy.base : RAX;
        if (chosen == RAX)
            x86_load(as, BYTE, RAX, place);
        x86_test(as, BYTE, reg(REG_SKIPS), reg(REG_SKIPS));
        x86_move_if(as, IF_ZERO, DWORD, chosen, reg(value));
        value = chosen;
    }
    x86_move(as, BYTE, place, reg(value));
    if (copy.kind == IN_REGISTER && copy.base != value)
        x86_move(as, DWORD, copy, reg(value));
    else if (place.index == RAX)
        reload_pins_if_hit(self);
    else if (place.index != NO_INDEX)
        reload_pins_from(self, self->node->operand);
}

/* ---- Addresses ---- */

static x86_register index_of(const region_node *node)
{
    return node->op->index == USES_X ? REG_X : REG_Y;
}

/* Puts the address in EAX, without the carry into its high byte, which stays in CF. */
static void add_index(writer *self)
{
    const region_node *node = self->node;
    bool has_pointer = node_has_pointer(node);
    /* One load of both bytes would stall if they had just been stored one by one. */
    x86_load(&self->as, BYTE, RAX,
             has_pointer ? readable(self, cell_at(NO_INDEX, node->operand))
                         : constant(node->operand));
    if (node->op->index)
        x86_alu_op(&self->as, ADD, BYTE, reg(RAX), reg(index_of(node)));
    if (has_pointer)
        x86_load_ah(&self->as, cell_at(NO_INDEX, node_pointer_high(node)));
}

/* Only where the sum cannot wrap is the cell at the operand plus the index. */
static bool has_safe_path(const region_node *node)
{
    bool is_absolute = node->op->operand_size == 2;
    return node->safe_indexes == PAGE ||
           (node->safe_indexes > 1 && is_absolute && node->operand <= CPU_ADDRESSES - PAGE);
}

void write_indexing(writer *self)
{
    const region_node *node = self->node;
    uint32_t stays_in_page = 0;
    if (has_safe_path(node)) {
        add_index(self);
        stays_in_page = x86_jump(&self->as, IF_NO_CARRY, 0);
    }
    test_traps(self, RAX, 0, traps_for(ACCESS_DUMMY));
    x86_alu_op(&self->as, ADD, WORD, reg(RAX), constant(PAGE));
    test_traps(self, RAX, 0, node->data_traps);
    subtract_cycles(self, node->op->max_cycles - node->op->min_cycles);
    if (stays_in_page) {
        uint32_t done = x86_jump(&self->as, ALWAYS, 0);
        x86_link(&self->as, stays_in_page, self->as.size);
        test_traps(self, RAX, 0, node->data_traps);
        x86_link(&self->as, done, self->as.size);
    }
}

static x86_operand write_indexed(writer *self)
{
    const region_node *node = self->node;
    if (has_safe_path(node)) {
        if (node->safe_indexes < PAGE) {
            x86_alu_op(&self->as, CMP, BYTE, reg(index_of(node)), constant(node->safe_indexes));
            pending_jump *unsafe = jump_later(self, IF_NO_CARRY, JUMP_TO_INDEXING);
            unsafe->resume = self->as.size;
        }
        return cell_at(index_of(node), node->operand);
    }
    add_index(self);
    bool wraps = node->op->mode == ZERO_PAGE_X || node->op->mode == ZERO_PAGE_Y;
    pending_jump *crosses = wraps ? NULL : jump_later(self, IF_CARRY, JUMP_TO_INDEXING);
    test_traps(self, RAX, 0, node->data_traps);
    if (crosses)
        crosses->resume = self->as.size;
    return cell_at(RAX, 0);
}

static x86_operand write_indirect_x(writer *self)
{
    add_index(self);
    x86_move(&self->as, DWORD, reg(RCX), reg(RAX));
    x86_unary_op(&self->as, INC, reg(RCX));
    test_traps(self, RAX, 0, traps_for(ACCESS_READ));
    test_traps(self, RCX, 0, traps_for(ACCESS_READ));
    x86_load(&self->as, BYTE, RAX, cell_at(RAX, 0));
    x86_load_ah(&self->as, cell_at(RCX, 0));
    test_traps(self, RAX, 0, self->node->data_traps);
    return cell_at(RAX, 0);
}

x86_operand write_operand(writer *self)
{
    const region_node *node = self->node;
    test_traps(self, NO_INDEX, node->operand, node->operand_traps);
    if (node_has_pointer(node))
        test_traps(self, NO_INDEX, node_pointer_high(node), node->operand_traps);
    switch (node->op->mode) {
    case ACCUMULATOR:
        return reg(REG_A);
    case IMPLIED:
    case IMMEDIATE:
    case RELATIVE:
        return constant(node->operand);
    case ZERO_PAGE:
    case ABSOLUTE:
        return cell_at(NO_INDEX, node->operand);
    case INDIRECT:
        add_index(self);
        return reg(RAX);
    case INDIRECT_X:
        return write_indirect_x(self);
    default:
        return write_indexed(self);
    }
}

#endif
