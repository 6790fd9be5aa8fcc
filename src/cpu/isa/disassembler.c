#include "cpu/isa/disassembler.h"

#include <stdio.h>

/* What stands on either side of the operand. */
static const struct {
    const char *before;
    const char *after;
} forms[] = {
    [IMPLIED] = {"", ""},         [ACCUMULATOR] = {" a", ""}, [IMMEDIATE] = {" #", ""},
    [RELATIVE] = {" ", ""},       [ZERO_PAGE] = {" ", ""},    [ZERO_PAGE_X] = {" ", ",x"},
    [ZERO_PAGE_Y] = {" ", ",y"},  [ABSOLUTE] = {" ", ""},     [ABSOLUTE_X] = {" ", ",x"},
    [ABSOLUTE_Y] = {" ", ",y"},   [INDIRECT] = {" (", ")"},   [INDIRECT_X] = {" (", ",x)"},
    [INDIRECT_Y] = {" (", "),y"},
};

bool instruction_has_address(const instruction *self)
{
    return self->size > 1 && self->op.mode != IMMEDIATE;
}

instruction instruction_decode(uint16_t address, const uint8_t bytes[MAX_INSTRUCTION_SIZE])
{
    const opcode_info *op = &opcode_table[bytes[0]];
    instruction self = {.op = *op,
                        .size = opcode_size(op),
                        .address = address,
                        .reads = op->reads & USES_MEMORY,
                        .writes = op->writes & USES_MEMORY};
    if (op->mode == RELATIVE) {
        int32_t target = address + 2 + (bytes[1] ^ 0x80) - 0x80;
        self.operand = (uint16_t)target;
        self.wraps = target != self.operand;
    } else if (self.size > 1) {
        self.operand = (uint16_t)(bytes[1] | (self.size == 3 ? bytes[2] << 8 : 0));
    }
    return self;
}

instruction instruction_in(const uint8_t *memory, uint16_t address)
{
    uint8_t bytes[MAX_INSTRUCTION_SIZE];
    for (unsigned i = 0; i < sizeof bytes; i++)
        bytes[i] = memory[(uint16_t)(address + i)];
    return instruction_decode(address, bytes);
}

void instruction_format(const instruction *self, const char *name, char *text, size_t size)
{
    char hex[8] = "";
    if (self->size > 1)
        snprintf(hex, sizeof hex, self->size == 3 || self->op.mode == RELATIVE ? "$%04X" : "$%02X",
                 self->operand);
    /* Without "a:", ca65 would take the shorter zero-page form. */
    bool forced = self->size == 3 && self->operand < 0x100 && (self->reads || self->writes);
    snprintf(text, size, "%s%s%s%s%s", mnemonic_names[self->op.mnemonic],
             forms[self->op.mode].before, forced ? "a:" : "", name ? name : hex,
             forms[self->op.mode].after);
}
