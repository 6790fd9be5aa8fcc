#include "cpu/isa/disassembler.h"

#include <stdio.h>
#include <string.h>

static const struct {
    const char *mnemonic;
    mode mode;
} opcodes[256] = {
#define OPCODE(code, mnemonic, mode) [code] = {#mnemonic, mode},
#include "cpu/isa/opcodes.def"
#undef OPCODE
};

static const struct {
    unsigned size;
    const char *before;
    const char *after;
} forms[] = {
    [IMPLIED] = {1, "", ""},         [ACCUMULATOR] = {1, " a", ""}, [IMMEDIATE] = {2, " #", ""},
    [RELATIVE] = {2, " ", ""},       [ZERO_PAGE] = {2, " ", ""},    [ZERO_PAGE_X] = {2, " ", ",x"},
    [ZERO_PAGE_Y] = {2, " ", ",y"},  [ABSOLUTE] = {3, " ", ""},     [ABSOLUTE_X] = {3, " ", ",x"},
    [ABSOLUTE_Y] = {3, " ", ",y"},   [INDIRECT] = {3, " (", ")"},   [INDIRECT_X] = {2, " (", ",x)"},
    [INDIRECT_Y] = {2, " (", "),y"},
};

bool instruction_is(const instruction *self, const char *mnemonics)
{
    return self->mnemonic && strstr(mnemonics, self->mnemonic);
}

bool instruction_has_address(const instruction *self)
{
    return self->size > 1 && self->mode != IMMEDIATE;
}

unsigned instruction_size(uint8_t opcode)
{
    return forms[opcodes[opcode].mode].size;
}

instruction instruction_decode(uint16_t address, const uint8_t bytes[3])
{
    instruction self = {
        .mnemonic = opcodes[bytes[0]].mnemonic, .mode = opcodes[bytes[0]].mode, .address = address};
    self.size = forms[self.mode].size;
    if (self.mode == RELATIVE) {
        int32_t target = address + 2 + (bytes[1] ^ 0x80) - 0x80;
        self.operand = (uint16_t)target;
        self.wraps = target != self.operand;
        return self;
    }
    if (self.size > 1)
        self.operand = (uint16_t)(bytes[1] | (self.size == 3 ? bytes[2] << 8 : 0));
    if (instruction_has_address(&self) && !instruction_is(&self, "jmp jsr")) {
        self.reads = !instruction_is(&self, "sta stx sty");
        self.writes = !self.reads || instruction_is(&self, "asl lsr rol ror inc dec");
    }
    return self;
}

void instruction_format(const instruction *self, const char *name, char *text, size_t size)
{
    char hex[8] = "";
    if (self->size > 1)
        snprintf(hex, sizeof hex, self->size == 3 || self->mode == RELATIVE ? "$%04X" : "$%02X",
                 self->operand);
    /* Without "a:", ca65 would take the shorter zero-page form. */
    bool forced = self->size == 3 && self->operand < 0x100 && (self->reads || self->writes);
    snprintf(text, size, "%s%s%s%s%s", self->mnemonic ? self->mnemonic : "???",
             forms[self->mode].before, forced ? "a:" : "", name ? name : hex,
             forms[self->mode].after);
}
