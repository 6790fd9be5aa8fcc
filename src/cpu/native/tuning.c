/* Guesses from the code's shape what will keep the host waiting: memory, or a branch. */
#include "cpu/native/backend.h"

#if NATIVE_HAS_BACKEND

enum { PAGE = 0x100, MAX_LOOP_BYTES = 128, MAX_PREDICATED = 8, MAX_SHIFT_DISTANCE = 3 };

/* How many short loops of the same subroutine call hold the node. */
static unsigned loop_depth(const region *self, const region_node *node)
{
    unsigned depth = 0;
    for (unsigned pc = node->pc; pc < node->pc + (unsigned)MAX_LOOP_BYTES; pc++) {
        int index = region_find_node(self, (uint16_t)pc, node->call);
        const region_node *end = index == NO_NODE ? NULL : &self->nodes[index];
        depth += end && end->op && end->op->flow != FLOW_CALL && opcode_names_its_target(end->op) &&
                 end->operand <= node->pc;
    }
    return depth;
}

/* A cell that an inner loop changes gains most, since each load would wait for the last store. */
void region_choose_pins(region *self, const cpu *core)
{
    uint32_t scores[PAGE] = {0};
    for (const region_node *node = self->nodes; node < self->nodes + self->count; node++) {
        if (!node->op || !opcode_names_its_data(node->op) || !(node->op->writes & USES_MEMORY) ||
            node->operand >= PAGE || core->traps[node->operand] & TRAPS_OF_CHIP)
            continue;
        unsigned depth = loop_depth(self, node);
        scores[node->operand] += (node->op->reads & USES_MEMORY ? 4U : 1U)
                                 << 3 * (depth < 4 ? depth : 4);
    }
    self->stack_meets_pins = false;
    /* Where nothing scores, a cell is pinned more than once, and only its first pin is used. */
    for (int pin = 0; pin < REGION_PINS; pin++) {
        unsigned best = pin ? self->pins[0] : 0;
        for (unsigned cell = 0; cell < PAGE; cell++)
            best = scores[cell] > scores[best] ? cell : best;
        self->pins[pin] = (uint8_t)best;
        scores[best] = 0;
        self->stack_meets_pins |= core->stack_cells[best] == best;
    }
}

/* Whether a branch tests a bit that was just shifted out, as in a CRC or a multiplication. */
static bool tests_shifted_bit(const region *self, int index)
{
    if (self->nodes[index].op->flags_read != FLAG_C)
        return false;
    for (int i = index - 1; i >= 0 && i >= index - MAX_SHIFT_DISTANCE; i--) {
        const region_node *node = &self->nodes[i];
        if (node->next.to != i + 1)
            return false;
        if (node->op->flags_written & FLAG_C)
            return node->op->kind == OPCODE_SHIFT;
    }
    return false;
}

/* It must have no exit, and change nothing but A, the flags N, Z, C and V, and plain memory. */
static bool can_be_predicated(const region_node *node)
{
    const opcode_info *op = node->op;
    return op && op->flow == FLOW_NEXT && !op->index && !(op->writes & ~(USES_A | USES_MEMORY)) &&
           !(op->flags_written & (FLAG_I | FLAG_D)) && !node->calls_chip && !node->operand_traps &&
           !node->tests_idle_mark && !node->is_label;
}

/* The host cannot predict a bit of data, and a wrong guess costs more than a few instructions. */
void region_choose_predication(region *self, int index)
{
    region_node *branch = &self->nodes[index];
    int count = branch->taken.to - index - 1;
    if (count < 1 || count > MAX_PREDICATED || !tests_shifted_bit(self, index))
        return;
    for (int i = index; i <= index + count; i++)
        if (self->nodes[i].next.to != i + 1 || (i > index && !can_be_predicated(&self->nodes[i])))
            return;
    branch->predicated = count;
    for (int i = 1; i <= count; i++)
        branch[i].is_predicated = true;
}

#endif
