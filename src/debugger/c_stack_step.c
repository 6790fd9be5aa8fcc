#include "debugger/c_stack_step.h"

#include <stdlib.h>

/* Larger terms are dropped, so that no chain of sums can overflow. */
enum { MAX_CONSTANT = 0x10000, MAX_PUSHED = 0x100 };

static const term unknown = {TERM_UNKNOWN, 0, 0};

static term bounded(term made)
{
    return made.kind && abs(made.constant) <= MAX_CONSTANT && abs(made.ys) <= 1 ? made : unknown;
}

term term_with_y(term general, term y)
{
    if (!general.ys)
        return general;
    if (y.kind != TERM_NUMBER)
        return unknown;
    return bounded(
        (term){general.kind, general.constant + general.ys * y.constant, general.ys * y.ys});
}

static term sum(term a, term b, int carry)
{
    if (!a.kind || !b.kind || carry == NOT_KNOWN ||
        (a.kind == TERM_FROM_POINTER && b.kind == TERM_FROM_POINTER))
        return unknown;
    term_kind kind = a.kind == TERM_NUMBER ? b.kind : a.kind;
    return bounded((term){kind, a.constant + b.constant + carry, a.ys + b.ys});
}

/* The result is negative, and not a byte, so that adding it counts as a subtraction. */
static term inverted(term a)
{
    return a.kind == TERM_NUMBER ? (term){TERM_NUMBER, -a.constant - 1, -a.ys} : unknown;
}

static term counted(term a, int step)
{
    term made = sum(a, term_of(step), 0);
    if (made.kind == TERM_NUMBER && !made.ys)
        made.constant = (uint8_t)made.constant;
    return made;
}

static bool meet_number(int *self, int other)
{
    bool changes = *self != other && *self != NOT_KNOWN;
    if (changes)
        *self = NOT_KNOWN;
    return changes;
}

bool known_state_meet(known_state *self, const known_state *other)
{
    bool changed = meet_number(&self->carry, other->carry);
    changed |= meet_number(&self->pushed, other->pushed);
    for (int i = TERM_A; i <= TERM_Y; i++)
        if (self->registers[i].kind && !terms_equal(self->registers[i], other->registers[i])) {
            self->registers[i] = unknown;
            changed = true;
        }
    return changed;
}

static term register_read(const known_state *self, const opcode_info *op)
{
    for (int i = TERM_A; i <= TERM_Y; i++)
        if (op->reads & USES_A << i)
            return self->registers[i];
    return unknown;
}

/* What the instruction writes, to a register or to memory. */
static term result_of(const known_state *self, const opcode_info *op, term operand)
{
    term own = register_read(self, op);
    switch (op->mnemonic) {
    case MNEMONIC_adc:
        return sum(own, operand, self->carry);
    case MNEMONIC_sbc:
        return sum(own, inverted(operand), self->carry);
    case MNEMONIC_eor:
        return terms_equal(operand, term_of(UINT8_MAX)) ? inverted(own) : unknown;
    case MNEMONIC_inc:
    case MNEMONIC_dec:
        return counted(operand, op->mnemonic == MNEMONIC_inc ? 1 : -1);
    case MNEMONIC_inx:
    case MNEMONIC_iny:
        return counted(own, 1);
    case MNEMONIC_dex:
    case MNEMONIC_dey:
        return counted(own, -1);
    default:
        if (op->kind == OPCODE_STORE || op->kind == OPCODE_TRANSFER)
            return own;
        return op->kind == OPCODE_LOAD ? operand : unknown;
    }
}

static void follow_cpu_stack(known_state *self, const opcode_info *op)
{
    if (self->pushed == NOT_KNOWN || op->flow != FLOW_NEXT)
        return;
    self->pushed -= op->stack_change;
    if (op->mnemonic == MNEMONIC_txs || self->pushed < 0 || self->pushed > MAX_PUSHED)
        self->pushed = NOT_KNOWN;
}

term known_state_step(known_state *self, const opcode_info *op, unsigned operand, unsigned pointer)
{
    bool names_pointer = opcode_names_its_data(op) && operand == pointer;
    term given = op->mode == IMMEDIATE ? term_of((int)operand) : unknown;
    term result = result_of(self, op, names_pointer ? (term){TERM_FROM_POINTER, 0, 0} : given);
    bool moves_pointer = names_pointer && op->writes & USES_MEMORY;
    for (int i = TERM_A; i <= TERM_Y; i++) {
        if (op->writes & USES_A << i)
            self->registers[i] = result;
        else if (moves_pointer && self->registers[i].kind == TERM_FROM_POINTER)
            self->registers[i] = unknown;
    }
    if (op->flags_written & FLAG_C)
        self->carry = op->kind == OPCODE_FLAG ? op->mnemonic == MNEMONIC_sec : NOT_KNOWN;
    follow_cpu_stack(self, op);
    if (!moves_pointer)
        return term_of(0);
    return result.kind == TERM_FROM_POINTER ? (term){TERM_NUMBER, result.constant, result.ys}
                                            : unknown;
}
