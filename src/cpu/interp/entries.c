#include "cpu/interp/entries.h"

#include "cpu/isa/disassembler.h"

const uint16_t entry_of_opcode[256] = {
#define OPCODE(code, mnemonic, addressing) [code] = ENTRY_##mnemonic##_##addressing,
#include "cpu/isa/opcodes.def"
#undef OPCODE
};

static entry entry_of_pair(entry first, entry second)
{
    switch ((int)first * ENTRY_COUNT + (int)second) {
#define PAIR(a, a_mode, b, b_mode)                                                                 \
    case ENTRY_##a##_##a_mode *ENTRY_COUNT + ENTRY_##b##_##b_mode:                                 \
        return ENTRY_##a##_##a_mode##_##b##_##b_mode;
#include "cpu/interp/pairs.def"
#undef PAIR
    default:
        return first;
    }
}

static bool reaches_register_directly(const cpu *self, uint16_t address)
{
    static const bool is_direct[ENTRY_COUNT] = {
#define DIRECT(mnemonic, addressing) [ENTRY_##mnemonic##_##addressing] = true,
#include "cpu/interp/direct.def"
#undef DIRECT
    };
    if (!is_direct[entry_of_opcode[self->bytes[address]]])
        return false;
    instruction here = instruction_decode(address, &self->bytes[address]);
    return self->traps[here.operand] & (here.writes ? TRAP_WRITE : TRAP_READ);
}

static entry entry_alone(const cpu *self, uint16_t address)
{
    if (self->entries[address] == ENTRY_IDLE)
        return ENTRY_IDLE;
    if (self->traps[address] & TRAPS_AT_OPCODE)
        return ENTRY_EXACT;
    if (!(self->traps[address] & TRAP_WRITE))
        return ENTRY_IN_RAM;
    if (reaches_register_directly(self, address))
        return ENTRY_DIRECT;
    entry found = entry_of_opcode[self->bytes[address]];
    return found == ENTRY_UNSETTLED ? ENTRY_EXACT : found;
}

entry settle_entry(cpu *self, uint16_t address)
{
    entry found = entry_alone(self, address);
    if (found > ENTRY_IN_RAM) {
        unsigned size = instruction_size(self->bytes[address]);
        found = entry_of_pair(found, entry_alone(self, (uint16_t)(address + size)));
    }
    self->entries[address] = (uint16_t)found;
    self->has_entries = true;
    return found;
}
