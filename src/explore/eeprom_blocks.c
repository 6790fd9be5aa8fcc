/*
 * A 24C04, 24C08 or 24C16 has an address for each block of 256 bytes, so one of which only an upper
 * block is used looks like a small part whose address pins are tied high. The code may tell them
 * apart: it puts block bits into a lower address, or has other addresses on paths that never ran.
 */
#include "explore/eeprom_blocks.h"

enum { FIRST_BYTE = 0xA0, BLOCK_BITS = 0x0E, LOOK_BACK = 3 };

typedef struct reader {
    const code_map *map;
    const code_set *executed;
    unsigned called; /* a bit for each block */
} reader;

static unsigned block_of(const instruction *at)
{
    return (at->operand & BLOCK_BITS) >> 1;
}

/* Whether an instruction is there, with an EEPROM's address for writing as its operand. */
static bool holds_address(const reader *self, unsigned address, instruction *at)
{
    return self->map->marks[address] & MARK_REACHED && code_map_decode(self->map, address, at) &&
           at->op.mode == IMMEDIATE && (at->operand & ~BLOCK_BITS) == FIRST_BYTE;
}

static bool adds_bits(const instruction *at)
{
    return at->op.mnemonic == MNEMONIC_ora || at->op.mnemonic == MNEMONIC_adc;
}

/* The bits that the instructions before can leave in A: BLOCK_BITS at most, or -1 if unknown. */
static int bits_before(const reader *self, const instruction *sum, bool *is_shifted)
{
    instruction at = *sum;
    int shifts = 0;
    for (int i = 0; i < LOOK_BACK && code_map_before(self->map, at.address, &at); i++) {
        if (at.op.mnemonic == MNEMONIC_and && at.op.mode == IMMEDIATE)
            return (at.operand << shifts & ~BLOCK_BITS) ? -1 : at.operand << shifts;
        if (at.op.mnemonic == MNEMONIC_asl || at.op.mnemonic == MNEMONIC_rol)
            shifts++;
        else if (at.op.mnemonic != MNEMONIC_clc)
            break;
        *is_shifted = shifts > 0;
    }
    return -1;
}

/* The blocks that an address which is worked out there can have, as far as the code shows. */
static unsigned computed_blocks(const reader *self, const instruction *at)
{
    unsigned base = block_of(at);
    instruction next;
    if (!code_has(self->executed, at->address) || self->called & ((1U << base) - 1))
        return 0;
    if (at->op.mnemonic == MNEMONIC_lda)
        return code_map_decode(self->map, at->address + at->size, &next) && adds_bits(&next) &&
                       next.op.mode != IMMEDIATE
                   ? 1U << base
                   : 0;
    bool is_shifted = false;
    int bits = adds_bits(at) ? bits_before(self, at, &is_shifted) : -1;
    if (bits > 0)
        return 1U << base | 1U << (base | (unsigned)bits >> 1);
    return is_shifted ? 1U << base : 0;
}

/* Whether an address that was called is passed on in the same way as this constant. */
static bool has_twin(const reader *self, const instruction *load)
{
    instruction use;
    if (load->op.kind != OPCODE_LOAD || code_has(self->executed, load->address) ||
        !code_map_decode(self->map, load->address + load->size, &use) ||
        (use.op.flow != FLOW_CALL && !use.writes))
        return false;
    for (unsigned address = CODE_BASE; address < CODE_END; address++) {
        instruction twin;
        instruction twins_use;
        if (code_has(self->executed, address) && holds_address(self, address, &twin) &&
            twin.op.mnemonic == load->op.mnemonic && self->called >> block_of(&twin) & 1 &&
            code_map_decode(self->map, address + twin.size, &twins_use) &&
            twins_use.op.mnemonic == use.op.mnemonic && twins_use.operand == use.operand)
            return true;
    }
    return false;
}

named_blocks find_named_blocks(const code_map *map, const code_set *executed, unsigned called)
{
    reader self = {map, executed, called};
    named_blocks found = {0};
    for (unsigned address = CODE_BASE; address < CODE_END; address++) {
        instruction at;
        if (!holds_address(&self, address, &at))
            continue;
        unsigned blocks = has_twin(&self, &at) ? 1U << block_of(&at) : computed_blocks(&self, &at);
        if (blocks & ~called) {
            found.blocks |= (uint8_t)blocks;
            found.pc = found.pc ? found.pc : at.address;
        }
    }
    return found;
}
