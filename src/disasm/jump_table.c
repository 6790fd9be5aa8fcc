/* The straight code between the bound and the jump is run once for each value of the index. */
#include "disasm/jump_table.h"

enum { UNKNOWN = -1, LONGEST_DISPATCH = 16 };

typedef struct known_byte {
    int value;
    int origin; /* its address in the table */
} known_byte;

static const known_byte unknown = {UNKNOWN, UNKNOWN};

typedef struct dispatch {
    known_byte a, x, y;
    known_byte pushed[2]; /* the latest first */
    known_byte stored[2]; /* likewise */
    int stored_at[2];
} dispatch;

/* The register among the USES_ bits. */
static known_byte *register_in(dispatch *state, unsigned uses)
{
    if (uses & USES_X)
        return &state->x;
    return uses & USES_Y ? &state->y : &state->a;
}

static bool step(const code_map *map, dispatch *state, const instruction *at)
{
    known_byte source = *register_in(state, at->op.reads);
    known_byte *destination = register_in(state, at->op.writes);
    if (at->op.kind == OPCODE_TRANSFER) {
        *destination = source;
    } else if (at->op.mnemonic == MNEMONIC_asl && at->op.mode == ACCUMULATOR &&
               state->a.value != UNKNOWN) {
        state->a = (known_byte){state->a.value << 1 & 0xFF, UNKNOWN};
    } else if (at->op.kind == OPCODE_LOAD &&
               (at->op.mode == ABSOLUTE_X || at->op.mode == ABSOLUTE_Y)) {
        int index = register_in(state, at->op.index)->value;
        uint16_t address = (uint16_t)(at->operand + index);
        if (index == UNKNOWN || !code_map_has(map, address))
            return false;
        *destination = (known_byte){map->bytes[address], address};
    } else if (at->op.kind == OPCODE_STORE && accesses_directly(at)) {
        state->stored[1] = state->stored[0];
        state->stored_at[1] = state->stored_at[0];
        state->stored[0] = source;
        state->stored_at[0] = at->operand;
    } else if (at->op.mnemonic == MNEMONIC_pha) {
        state->pushed[1] = state->pushed[0];
        state->pushed[0] = state->a;
    } else {
        return false;
    }
    return true;
}

static known_byte stored_in(const dispatch *state, int address)
{
    for (int i = 0; i < 2; i++)
        if (state->stored_at[i] == address)
            return state->stored[i];
    return unknown;
}

static bool follow_case(code_map *map, unsigned start, unsigned uses, int index, bool marking)
{
    dispatch state = {unknown,           unknown, unknown, {unknown, unknown}, {unknown, unknown},
                      {UNKNOWN, UNKNOWN}};
    register_in(&state, uses)->value = index;
    instruction at;
    for (int steps = 0;; steps++, start += at.size) {
        if (steps == LONGEST_DISPATCH || !code_map_decode(map, start, &at))
            return false;
        if (!step(map, &state, &at))
            break;
    }
    bool returns = at.op.flow == FLOW_RETURN;
    if (!returns && (at.op.mode != INDIRECT || (at.operand & 0xFF) == 0xFF))
        return false;
    known_byte low = returns ? state.pushed[0] : stored_in(&state, at.operand);
    known_byte high = returns ? state.pushed[1] : stored_in(&state, at.operand + 1);
    if (low.origin == UNKNOWN || high.origin == UNKNOWN)
        return false;
    uint16_t target = (uint16_t)((low.value | high.value << 8) + returns);
    if (marking) {
        map->marks[at.address] |= MARK_FOLLOWED;
        if (!returns && high.origin == low.origin + 1)
            map->marks[low.origin] |= MARK_POINTER;
        code_map_add_target(map, target);
    }
    return code_map_has(map, target);
}

void jump_table_follow(code_map *map, const instruction *bound)
{
    if (bound->op.mode != IMMEDIATE || !map->variant->info.rom_size)
        return;
    unsigned start = bound->address + bound->size;
    bool masks = bound->op.mnemonic == MNEMONIC_and;
    if (!masks) {
        instruction branch;
        if (bound->op.kind != OPCODE_COMPARE || !code_map_decode(map, start, &branch) ||
            branch.op.mnemonic != MNEMONIC_bcs)
            return;
        start += branch.size;
    }
    /* A target outside the image shows that the bound is wrong, so the first pass only checks. */
    for (int pass = 0; pass < 2; pass++)
        for (int index = 0; index <= UINT8_MAX; index++) {
            bool possible = masks ? !(index & ~bound->operand) : index < bound->operand;
            if (possible && !follow_case(map, start, bound->op.reads, index, pass == 1))
                return;
        }
}
