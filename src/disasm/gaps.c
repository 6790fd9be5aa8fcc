#include "disasm/gaps.h"

#include "disasm/trial.h"

/* The evidence that a trial must give, in bits. The more places are tried, the more it takes. */
enum {
    MIN_IF_HINTED = 3,
    MIN_AFTER_CODE = 5,
    MIN_BETWEEN_CODE = 0, /* if it ends just where more code begins */
    MIN_IF_POINTED_TO = 12,
    MIN_ANYWHERE = 26,
};

enum { MAX_ROUNDS = 200, MAX_HALVES_APART = 4, LOOK_AHEAD = 12, MIN_POINTER_RUN = 3 };

static bool is_open(const code_map *map, unsigned address)
{
    return code_map_has(map, address) && !code_map_is_code(map, address) &&
           !(map->marks[address] & MARK_NOT_CODE);
}

static bool accept(code_map *map, uint16_t address, int min_score)
{
    if (!is_open(map, address) || trial_score(map, address) < min_score)
        return false;
    map->marks[address] |= MARK_INFERRED;
    code_map_add_target(map, address);
    code_map_settle(map);
    return true;
}

/* Whether straight code from there ends with a jump or a return just where known code begins. */
static bool fills_gap(const code_map *map, unsigned address)
{
    instruction at;
    while (is_open(map, address) && code_map_decode(map, address, &at)) {
        address += at.size;
        if (!opcode_continues(&at.op))
            break;
    }
    return code_map_has(map, address) && map->marks[address] & MARK_REACHED;
}

static bool try_hints(code_map *map)
{
    bool found = false;
    for (unsigned address = map->first; address <= map->last; address++)
        if (map->marks[address] & MARK_HINTED)
            found |= accept(map, (uint16_t)address, MIN_IF_HINTED);
    return found;
}

static bool follows_code_or_table(const code_map *map, unsigned address)
{
    return address == map->first || !is_open(map, address - 1);
}

static bool try_after_code(code_map *map)
{
    bool found = false;
    for (unsigned address = map->first; address <= map->last; address++) {
        if (!is_open(map, address) || !follows_code_or_table(map, address))
            continue;
        bool is_snug = code_map_is_code(map, address - 1) && fills_gap(map, address);
        found |= accept(map, (uint16_t)address, is_snug ? MIN_BETWEEN_CODE : MIN_AFTER_CODE);
    }
    return found;
}

static bool loads_constant(const instruction *at)
{
    return at->op.kind == OPCODE_LOAD && at->op.mode == IMMEDIATE;
}

/* The address itself, or the one after it if it is meant for RTS. */
static bool try_address(code_map *map, unsigned low, unsigned high)
{
    uint16_t target = (uint16_t)(low | high << 8);
    return accept(map, target, MIN_IF_POINTED_TO) ||
           (!is_open(map, target) && accept(map, (uint16_t)(target + 1), MIN_IF_POINTED_TO));
}

/* Any word of data may be an address, and so may any two constants that are loaded together. */
static bool try_pointers(code_map *map)
{
    bool found = false;
    for (unsigned address = map->first; address < map->last; address++) {
        instruction at;
        if (!code_map_is_code(map, address) && !code_map_is_code(map, address + 1))
            found |= try_address(map, map->bytes[address], map->bytes[address + 1]);
        if (!(map->marks[address] & MARK_REACHED) || !code_map_decode(map, address, &at) ||
            !loads_constant(&at))
            continue;
        instruction next = at;
        for (int i = 0; i < MAX_HALVES_APART && next.op.flow == FLOW_NEXT &&
                        code_map_decode(map, next.address + next.size, &next);
             i++)
            if (loads_constant(&next))
                found |= try_address(map, at.operand, next.operand) ||
                         try_address(map, next.operand, at.operand);
    }
    return found;
}

/* The last bytes of data can pass for instructions, so the best of the nearby starts is taken. */
static bool try_anywhere(code_map *map)
{
    bool found = false;
    for (unsigned address = map->first; address <= map->last; address++) {
        int most = is_open(map, address) ? trial_score(map, (uint16_t)address) : TRIAL_FAILED;
        if (most < MIN_ANYWHERE)
            continue;
        unsigned best = address;
        for (unsigned later = address + 1; later < address + LOOK_AHEAD && is_open(map, later);
             later++) {
            int score = trial_score(map, (uint16_t)later);
            bool is_in_step = fills_gap(map, later) || !fills_gap(map, best);
            if (score > most + (int)(later - best) && is_in_step) {
                most = score;
                best = later;
            }
        }
        found |= accept(map, (uint16_t)best, MIN_ANYWHERE);
    }
    return found;
}

/* The code that a word points to: at a label, or just before one. 0 if there is none. */
static uint16_t code_pointed_to(const code_map *map, unsigned address, bool is_one_less)
{
    uint16_t target = (uint16_t)(code_map_word(map, address) + is_one_less);
    instruction before;
    for (unsigned i = 0; i < 2; i++)
        if (!code_map_has(map, address + i) || code_map_is_code(map, address + i) ||
            map->addresses[address + i].part || map->marks[address + i - 1] & MARK_POINTER)
            return 0;
    bool is_entry = map->marks[target] & MARK_TARGET || !code_map_before(map, target, &before) ||
                    !opcode_continues(&before.op);
    return code_map_has(map, target) && map->marks[target] & MARK_REACHED && is_entry ? target : 0;
}

/* Several words in a row that point to code are a table, even if no jump is known to use it. */
static void mark_pointer_runs(code_map *map, bool is_one_less)
{
    for (unsigned address = map->first + 1U; address < map->last; address++) {
        unsigned count = 0;
        while (address + 2 * count < map->last &&
               code_pointed_to(map, address + 2 * count, is_one_less))
            count++;
        for (; count >= MIN_POINTER_RUN && address < map->last; address += 2) {
            uint16_t target = code_pointed_to(map, address, is_one_less);
            if (!target)
                break;
            map->marks[target] |= MARK_TARGET;
            code_map_add_address(map, (uint16_t)address, (uint16_t)(address + 1), target,
                                 is_one_less);
        }
    }
}

void gaps_fill(code_map *map)
{
    for (int round = 0; round < MAX_ROUNDS; round++)
        if (!try_hints(map) && !try_after_code(map) && !try_pointers(map) && !try_anywhere(map))
            break;
    mark_pointer_runs(map, false);
    mark_pointer_runs(map, true);
}
