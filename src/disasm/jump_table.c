#include "disasm/jump_table.h"

#include "disasm/calls.h"
#include "disasm/trial.h"

#include <stdlib.h>

enum {
    LONGEST_DISPATCH = 64, /* in instructions */
    LONGEST_RECORD = 8,
    MAX_LEADING_HOLES = 2, /* A table need not be indexed from 0. */
    MIN_ENTRY_SCORE = -4,  /* A jump through the table is good evidence already. */
};

typedef struct table {
    const partial_address *address;
    unsigned stride;
} table;

static uint16_t place_of(const table *self, const partial_value *half, unsigned index)
{
    return half->kind == VALUE_ENTRY ? (uint16_t)((unsigned)half->number + index * self->stride)
                                     : 0;
}

static uint16_t target_of(const code_map *map, const table *self, unsigned index)
{
    const partial_address *address = self->address;
    uint16_t high_at = place_of(self, &address->high, index);
    unsigned high = high_at ? map->bytes[high_at] : (unsigned)address->high.number;
    return (uint16_t)((map->bytes[place_of(self, &address->low, index)] | high << 8) +
                      address->is_one_less);
}

/* Whether the half of an entry lies where something else is known to be. */
static bool is_taken(const code_map *map, const table *self, const partial_value *half,
                     unsigned index)
{
    const partial_address *address = self->address;
    uint16_t place = place_of(self, half, index);
    if (!place)
        return false;
    if (!code_map_has(map, place) || code_map_is_code(map, place))
        return true;
    if (!index || address->low.is_compared)
        return false;
    return place == address->low.number || place == address->high.number ||
           (map->marks[place] & MARK_DATA && index * self->stride > MAX_LEADING_HOLES);
}

static bool is_good_target(code_map *map, const table *self, uint16_t target)
{
    if (!self->address->jump)
        return code_map_has(map, target);
    return code_map_has(map, target) &&
           (map->marks[target] & MARK_REACHED || trial_score(map, target) >= MIN_ENTRY_SCORE);
}

static void add_target(code_map *map, const partial_address *address, uint16_t low, uint16_t high,
                       uint16_t target)
{
    code_map_add_address(map, low, high, target, address->is_one_less);
    if (address->jump)
        code_map_add_jump(map, address->jump, target);
    else
        map->marks[target] |= MARK_HINTED;
}

/* Goes through the entries up to the bound, or up to what follows. Gives how many are good. */
static unsigned scan(code_map *map, const table *self, bool marking)
{
    const partial_address *address = self->address;
    unsigned bound = address->low.count ? address->low.count * address->low.scale : UINT8_MAX + 1;
    unsigned good = 0;
    unsigned lowest_ahead = MAP_SIZE; /* A table often ends where its first target begins. */
    for (unsigned index = 0; index * self->stride < bound; index++) {
        uint16_t low = place_of(self, &address->low, index);
        uint16_t target = target_of(map, self, index);
        uint16_t stored = (uint16_t)(target - address->is_one_less);
        bool is_blocked = low >= lowest_ahead || is_taken(map, self, &address->low, index) ||
                          is_taken(map, self, &address->high, index);
        if (!is_blocked && is_good_target(map, self, target)) {
            good++;
            if (target > low && target < lowest_ahead)
                lowest_ahead = target;
            if (marking)
                add_target(map, address, low, place_of(self, &address->high, index), target);
        } else if (good || index >= MAX_LEADING_HOLES) {
            bool is_hole = address->low.is_compared || stored == 0 || stored == UINT16_MAX;
            if (is_blocked || !is_hole)
                break;
        }
    }
    return good;
}

/* Where the code does not show how the index is scaled, the size of a record is tried out. */
static void follow_table(code_map *map, const partial_address *address)
{
    table best = {address, address->low.scale};
    unsigned apart = (unsigned)abs(address->high.number - address->low.number);
    if (address->high.kind == VALUE_ENTRY && apart == 1 && best.stride == 1) {
        unsigned most = 0;
        best.stride = 2;
        for (unsigned stride = 2; stride <= LONGEST_RECORD; stride++) {
            unsigned good = scan(map, &(table){address, stride}, false);
            if (good > most) {
                most = good;
                best.stride = stride;
            }
        }
    }
    if (best.stride && (address->jump || scan(map, &best, false) > 1))
        scan(map, &best, true);
}

void jump_table_follow(code_map *map, const partial_address *address)
{
    const partial_value *low = &address->low;
    const partial_value *high = &address->high;
    uint16_t target = constant_target(address);
    if (address_is_constant(address)) {
        if (is_good_target(map, &(table){address, 0}, target))
            add_target(map, address, low->origin, high->origin, target);
    } else if (low->kind == VALUE_ENTRY) {
        if (high->kind == VALUE_ENTRY ? high->number != low->number
                                      : high->kind == VALUE_CONSTANT && address->jump)
            follow_table(map, address);
    } else if (low->kind == VALUE_INDEX && high->kind == VALUE_CONSTANT && address->jump) {
        /* The jump is computed, and this is the first of its targets. */
        map->marks[target] |= MARK_HINTED;
    }
}

/* Whether the known code jumps through, or reads through, a pointer at this address. */
static bool is_pointer(const code_map *map, unsigned address)
{
    return map->marks[address] & MARK_POINTER;
}

/* An address that is stored in a pointer may be jumped to from elsewhere. */
static void follow_stored(code_map *map, const evaluator *state)
{
    for (int i = 0; i < state->cell_count; i++) {
        const partial_value *high = evaluator_cell(state, state->addresses[i] + 1U);
        if (high && is_pointer(map, state->addresses[i]))
            jump_table_follow(map, &(partial_address){.low = state->cells[i], .high = *high});
    }
}

/* Each branch that is not decided falls through, since its target begins another block. */
static void evaluate_block(code_map *map, uint16_t start)
{
    evaluator state;
    evaluator_init(&state, start);
    instruction at;
    for (int steps = 0; steps < LONGEST_DISPATCH && map->marks[state.pc] & MARK_REACHED &&
                        code_map_decode(map, state.pc, &at) && at.op.flow != FLOW_BREAK;
         steps++) {
        bool taken = false;
        partial_address to;
        if (at.op.flow == FLOW_NEXT) {
            evaluator_step(&state, map, &at);
        } else if (at.op.flow == FLOW_BRANCH) {
            bool is_decided = evaluator_decides(&state, &at, &taken);
            evaluator_branch(&state, &at, is_decided && taken);
        } else if (at.op.flow == FLOW_CALL) {
            if (takes_return_address(map, at.operand))
                break;
            evaluator_call(&state, &at, true);
        } else if (opcode_names_its_target(&at.op)) {
            state.pc = at.operand;
        } else if (!evaluator_jump(&state, map, &at, &to)) {
            jump_table_follow(map, &to);
            if (to.low.kind == VALUE_ENTRY)
                return;
            break;
        }
    }
    follow_stored(map, &state);
}

static bool begins_block(const code_map *map, unsigned address)
{
    instruction before;
    return map->marks[address] & MARK_TARGET || !code_map_before(map, address, &before) ||
           before.op.flow != FLOW_NEXT;
}

/* A block that only a branch falls into is part of the one before, which may bound its index. */
static bool has_run_up(const code_map *map, unsigned address)
{
    instruction before;
    instruction bound;
    return !(map->marks[address] & MARK_TARGET) && code_map_before(map, address, &before) &&
           before.op.mnemonic == MNEMONIC_bcs && code_map_before(map, before.address, &bound) &&
           bound.op.kind == OPCODE_COMPARE && bound.op.mode == IMMEDIATE;
}

bool jump_tables_search(code_map *map)
{
    for (unsigned address = map->first; address <= map->last; address++) {
        if ((map->marks[address] & (MARK_REACHED | MARK_EVALUATED)) != MARK_REACHED ||
            !begins_block(map, address))
            continue;
        map->marks[address] |= MARK_EVALUATED;
        if (!has_run_up(map, address))
            evaluate_block(map, (uint16_t)address);
        if (map->pending_count)
            return true;
    }
    return false;
}
