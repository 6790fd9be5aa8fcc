/* Follows the code from where it is known to begin. */
#include "disasm/calls.h"
#include "disasm/gaps.h"
#include "disasm/jump_table.h"
#include "disasm/trial.h"

#include <string.h>

/* The largest firmware here takes under a tenth of this. */
enum { MAX_TRACE_STEPS = 20 * 1000 * 1000 };

enum { LONGEST_INLINE_DATA = 512 };

/* More exits than this show that the length of the data was not found. */
enum { MAX_RETURNS = 3 };

static void reach(code_map *map, uint16_t address)
{
    if (map->marks[address] & MARK_REACHED)
        return;
    map->marks[address] |= MARK_REACHED;
    map->pending[map->pending_count++] = address;
}

void code_map_add_target(code_map *map, uint16_t address)
{
    map->marks[address] |= MARK_TARGET;
    reach(map, address);
}

void code_map_add_jump(code_map *map, uint16_t from, uint16_t to)
{
    map->marks[from] |= MARK_FOLLOWED;
    map->marks[to] &= (uint16_t)~MARK_INFERRED;
    code_map_add_target(map, to);
    for (size_t i = 0; i < map->jump_count; i++)
        if (map->jumps[i].from == from && map->jumps[i].to == to)
            return;
    if (map->jump_count < MAX_INDIRECT_JUMPS)
        map->jumps[map->jump_count++] = (logged_jump){from, to};
}

void code_map_add_address(code_map *map, uint16_t low, uint16_t high, uint16_t target,
                          bool is_one_less)
{
    const uint16_t places[] = {low, high};
    for (int i = 0; i < 2; i++) {
        if (!places[i])
            continue;
        map->addresses[places[i]] = (address_byte){target, i ? PART_HIGH : PART_LOW, is_one_less};
        if (!code_map_is_code(map, places[i]))
            map->marks[places[i]] |= MARK_NOT_CODE;
    }
    if (low && high == low + 1 && !code_map_is_code(map, low)) {
        map->addresses[low].part = PART_WORD;
        map->marks[low] |= MARK_POINTER;
    }
}

/* Only a pointer in ROM is certain. The high byte of one at $xxFF comes from $xx00. */
static void follow_pointer(code_map *map, const instruction *jump)
{
    uint16_t low = jump->operand;
    uint16_t high = (low & 0xFF00) | ((low + 1) & 0xFF);
    if (!map->variant->info.rom_size || !code_map_has(map, low) || !code_map_has(map, high))
        return;
    uint16_t target = (uint16_t)(map->bytes[low] | map->bytes[high] << 8);
    code_map_add_address(map, low, high, target, false);
    code_map_add_jump(map, jump->address, target);
}

static void follow(code_map *map, const instruction *at)
{
    map->opcode_counts[map->bytes[at->address]]++;
    map->instruction_count++;
    for (unsigned i = 1; i < at->size; i++)
        map->marks[at->address + i] |= MARK_OPERAND;
    if (opcode_names_its_target(&at->op))
        code_map_add_target(map, at->operand);
    else if (instruction_has_address(at))
        map->marks[at->operand] |= MARK_DATA;
    if (at->op.mode == INDIRECT)
        follow_pointer(map, at);
    if ((at->op.mode == INDIRECT || at->op.mode == INDIRECT_Y) && !code_map_has(map, at->operand))
        map->marks[at->operand] |= MARK_POINTER;
    if (at->op.flow == FLOW_BRANCH || at->op.flow == FLOW_CALL)
        map->doubted[map->doubted_count++] = at->address;
    else if (opcode_continues(&at->op))
        reach(map, (uint16_t)(at->address + at->size));
}

/* The data after a call ends where the nearest of its exits begins. */
static void follow_exits(code_map *map, const instruction *call)
{
    unsigned after = call->address + call->size;
    unsigned nearest = MAP_SIZE;
    call_exits exits;
    find_call_exits(map, call, &exits);
    unsigned returns = 0;
    for (size_t i = 0; i < exits.count; i++)
        returns += address_is_constant(&exits.to[i]) && exits.to[i].high.from_return;
    for (const partial_address *to = exits.to; to < exits.to + exits.count; to++) {
        uint16_t target = constant_target(to);
        if (!address_is_constant(to) || !to->high.from_return) {
            jump_table_follow(map, to);
        } else if (returns <= MAX_RETURNS && target >= after &&
                   target - after < LONGEST_INLINE_DATA && can_run_on(map, target)) {
            map->marks[to->jump] |= MARK_FOLLOWED;
            nearest = target < nearest ? target : nearest;
            reach(map, target);
        }
    }
    for (unsigned address = after; nearest < MAP_SIZE && address < nearest; address++)
        map->marks[address] |= code_map_is_code(map, address) ? 0 : MARK_NOT_CODE;
    if (exits.count && after < MAP_SIZE && !(map->marks[after] & MARK_REACHED))
        map->marks[call->address] |= MARK_INLINE;
}

static void resolve_doubt(code_map *map, const instruction *at)
{
    uint16_t next = (uint16_t)(at->address + at->size);
    if (at->op.flow == FLOW_CALL && takes_return_address(map, at->operand))
        follow_exits(map, at);
    else if (!map->variant->info.rom_size ||
             ((at->op.flow == FLOW_CALL || !is_always_taken(map, at)) && can_run_on(map, next)))
        reach(map, next);
}

void code_map_settle(code_map *map)
{
    do {
        while (map->pending_count || map->doubted_count) {
            instruction at;
            if (map->pending_count) {
                if (code_map_decode(map, map->pending[--map->pending_count], &at))
                    follow(map, &at);
            } else if (code_map_decode(map, map->doubted[--map->doubted_count], &at)) {
                resolve_doubt(map, &at);
            }
        }
    } while (map->variant->info.rom_size && jump_tables_search(map));
}

static void forget_trace(code_map *map)
{
    for (unsigned address = 0; address < MAP_SIZE; address++)
        map->marks[address] &= MARK_PRESENT;
    memset(map->addresses, 0, sizeof map->addresses);
    memset(map->stack_reach, 0, sizeof map->stack_reach);
    memset(map->opcode_counts, 0, sizeof map->opcode_counts);
    map->instruction_count = 0;
    map->jump_count = 0;
    map->steps_left = MAX_TRACE_STEPS;
}

static void add_vectors(code_map *map)
{
    for (unsigned at = map->variant->family->lacks_nmi ? RESET_VECTOR : NMI_VECTOR; at < MAP_SIZE;
         at += 2) {
        if (!code_map_has(map, at) || !code_map_has(map, at + 1))
            continue;
        uint16_t handler = code_map_word(map, at);
        code_map_add_address(map, (uint16_t)at, (uint16_t)(at + 1), handler, false);
        if (handler != 0xFFFF && code_map_has(map, handler))
            code_map_add_target(map, handler);
    }
}

static void add_log(code_map *map, const code_log *log)
{
    for (unsigned address = map->first; address <= map->last; address++) {
        if (!code_map_has(map, address))
            continue;
        if (log->marks[address] & LOG_CODE)
            reach(map, (uint16_t)address);
        else if (log->marks[address] & LOG_DATA)
            map->marks[address] |= MARK_NOT_CODE;
    }
    for (const logged_jump *each = log->jumps; each < log->jumps + log->jump_count; each++)
        if (code_map_has(map, each->from) && code_map_has(map, each->to))
            code_map_add_jump(map, each->from, each->to);
}

void code_map_follow(code_map *map, const chip_variant *variant, const crtmcu_dump *dump)
{
    map->variant = variant;
    forget_trace(map);
    add_vectors(map);
    for (size_t i = 0; i < dump->entry_count; i++)
        code_map_add_target(map, dump->entries[i]);
    if (map->log)
        add_log(map, map->log);
    code_map_settle(map);
}

void code_map_trace(code_map *map, const chip_variant *variant, const crtmcu_dump *dump)
{
    code_map_follow(map, variant, dump);
    if (variant->info.rom_size)
        gaps_fill(map);
    /* An address that the code only forms gets a label, as one of code or else of data. */
    for (unsigned address = map->first; address <= map->last; address++) {
        uint16_t *marks = &map->marks[map->addresses[address].target];
        if (map->addresses[address].part && address < NMI_VECTOR && *marks & MARK_PRESENT)
            *marks |= *marks & MARK_REACHED ? MARK_TARGET : MARK_DATA;
    }
}
