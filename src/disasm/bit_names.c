#include "disasm/bit_names.h"

#include <stdio.h>
#include <string.h>

static int count_ones(unsigned bits)
{
    int count = 0;
    for (; bits; bits &= bits - 1)
        count++;
    return count;
}

static bool describe(const code_map *map, const instruction *access, unsigned value,
                     char text[BIT_NAMES_SIZE])
{
    if (!accesses_directly(access) || !variant_has_register(map->variant, access->operand))
        return false;
    const register_row *row = &map->variant->family->registers[access->operand];
    const char *bits = access->writes ? row->write_bits : row->read_bits;
    unsigned named = masks_of(bits).named;
    if (!named)
        return false;
    unsigned shown = value & named;
    const char *lead = shown ? "" : " none";
    if (count_ones(shown) > 2 && count_ones(shown) > count_ones(named & ~value)) {
        shown = named & ~value;
        lead = shown ? " all but" : " all";
    }
    snprintf(text, BIT_NAMES_SIZE, "%s:%s", row->name, lead);
    for (unsigned bit = 0x80; bit; bit >>= 1) {
        size_t length = strcspn(bits, " ");
        size_t used = strlen(text);
        if (shown & bit)
            snprintf(text + used, BIT_NAMES_SIZE - used, " %.*s", (int)length, bits);
        bits += length + (bits[length] == ' ');
    }
    return true;
}

static bool tests_loaded(const instruction *load, const instruction *at)
{
    return (at->op.kind == OPCODE_LOGIC || at->op.kind == OPCODE_COMPARE) &&
           at->op.reads & load->op.writes;
}

void name_bits(const code_map *map, const instruction *before, const instruction *at,
               char text[BIT_NAMES_SIZE])
{
    text[0] = '\0';
    if (at->op.mode != IMMEDIATE)
        return;
    instruction next = *at;
    if (at->op.kind == OPCODE_LOAD) {
        while (code_map_step_keeping(map, at, &next))
            if ((stores_loaded(at, &next) || tests_loaded(at, &next)) &&
                describe(map, &next, at->operand, text))
                return;
        return;
    }
    if (at->op.kind == OPCODE_LOGIC && code_map_decode(map, at->address + at->size, &next) &&
        next.op.mnemonic == MNEMONIC_sta && describe(map, &next, at->operand, text))
        return;
    if (before->op.kind == OPCODE_LOAD && tests_loaded(before, at))
        describe(map, before, at->operand, text);
}
