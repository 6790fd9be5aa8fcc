#include "cpu/interp/decode.h"

#include "cpu/engines.h"
#include "cpu/isa/disassembler.h"

#include <string.h>

const uint16_t op_of_opcode[256] = {
#define OPCODE(code, mnemonic, addressing, cycles) [code] = DECODED_##mnemonic##_##addressing,
#include "cpu/isa/opcodes.def"
#undef OPCODE
};

static decoded_op op_of_pair(decoded_op first, decoded_op second)
{
    switch ((int)first * DECODED_COUNT + (int)second) {
#define PAIR(a, a_mode, b, b_mode)                                                                 \
    case DECODED_##a##_##a_mode *DECODED_COUNT + DECODED_##b##_##b_mode:                           \
        return DECODED_##a##_##a_mode##_##b##_##b_mode;
#include "cpu/interp/pairs.def"
#undef PAIR
    default:
        return first;
    }
}

static bool reaches_register_directly(const cpu *self, uint16_t address)
{
    static const bool is_direct[DECODED_COUNT] = {
#define DIRECT(mnemonic, addressing) [DECODED_##mnemonic##_##addressing] = true,
#include "cpu/interp/direct.def"
#undef DIRECT
    };
    if (!is_direct[op_of_opcode[self->bytes[address]]])
        return false;
    instruction here = instruction_decode(address, &self->bytes[address]);
    return self->traps[here.operand] & (here.writes ? TRAP_WRITE : TRAP_READ);
}

static decoded_op decode_one(const cpu *self, uint16_t address)
{
    if (self->engines.fast.ops[address] == DECODED_IDLE)
        return DECODED_IDLE;
    if (self->traps[address] & TRAPS_AT_OPCODE)
        return DECODED_EXACT;
    if (!(self->traps[address] & TRAP_WRITE))
        return DECODED_IN_RAM;
    if (reaches_register_directly(self, address))
        return DECODED_DIRECT;
    decoded_op found = op_of_opcode[self->bytes[address]];
    return found == DECODED_NOTHING ? DECODED_EXACT : found;
}

void fast_decode(cpu *self, uint16_t address)
{
    decoded_op found = decode_one(self, address);
    if (found > DECODED_IN_RAM) {
        unsigned size = opcode_size(&opcode_table[self->bytes[address]]);
        found = op_of_pair(found, decode_one(self, (uint16_t)(address + size)));
    }
    self->engines.fast.ops[address] = (uint16_t)found;
    self->engines.fast.has_decoded = true;
}

/* A fused op depends on the opcode of its second instruction, so earlier addresses go too. */
void fast_invalidate(cpu *self, uint32_t base, uint32_t size)
{
    fast_state *fast = &self->engines.fast;
    uint32_t before = base < MAX_INSTRUCTION_SIZE ? base : MAX_INSTRUCTION_SIZE;
    if (fast->has_decoded)
        memset(fast->ops + base - before, 0, (before + size) * sizeof *fast->ops);
}

void fast_set_idle_mark(cpu *self, uint16_t address)
{
    fast_invalidate(self, address, 1);
    self->engines.fast.ops[address] = DECODED_IDLE;
    self->engines.fast.has_decoded = true;
}
