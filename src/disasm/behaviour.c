#include "disasm/behaviour.h"

#include "chip/register_bits.h"
#include "disasm/walk.h"

enum { MAX_STRAIGHT_STEPS = 160, MAX_CALL_DEPTH = 4, EEPROM_ADDRESS_BYTE = 0xA0 };

static void note_access(const code_map *map, const instruction *at, behaviour *found)
{
    bool is_direct = at->op.mode != INDIRECT_X && at->op.mode != INDIRECT_Y;
    /* An index from a register that is no PWM's is a way to reach RAM. */
    if (is_direct && variant_has_register(map->variant, at->operand) &&
        (!at->op.index || family_has_pwm_at(map->variant->family, at->operand))) {
        found->registers_read |= (uint64_t)at->reads << at->operand;
        found->registers_written |= (uint64_t)at->writes << at->operand;
    } else {
        found->uses_data |= at->op.mnemonic != MNEMONIC_dec;
        found->uses_index |= at->op.index != 0;
    }
}

static void note_instruction(const code_map *map, const instruction *at, behaviour *found)
{
    found->size++;
    found->mnemonics |= UINT64_C(1) << at->op.mnemonic;
    found->loops |= at->op.flow == FLOW_BRANCH && at->operand <= at->address;
    found->jumps_by_table |= (map->marks[at->address] & MARK_FOLLOWED) != 0;
    found->sweeps_rom |= map->log && code_log_sweeps(map->log, at->address);
    found->loads_eeprom_address |=
        at->op.mode == IMMEDIATE && (at->operand & ~1) == EEPROM_ADDRESS_BYTE &&
        (at->op.kind == OPCODE_LOAD || at->op.mnemonic == MNEMONIC_ora);
    if ((at->reads || at->writes) && at->op.mode != IMMEDIATE)
        note_access(map, at, found);
    if (at->op.flow == FLOW_CALL && found->callee_count < MAX_CALLEES)
        found->callees[found->callee_count++] = at->operand;
}

/* What the accumulator would change if it were stored to a port. */
typedef struct port_change {
    uint8_t set;
    uint8_t cleared;
    bool is_constant;
    int last_constant; /* that was stored to a port, or -1 */
} port_change;

static void add_events(const code_map *map, unsigned address, port_change *change, behaviour *found)
{
    unsigned changed = change->set | change->cleared;
    if (change->is_constant && change->last_constant >= 0)
        changed = change->set ^ (unsigned)change->last_constant;
    for (int bit = 0; bit < 8; bit++) {
        bool inverts = false;
        int pin = register_bit_pin(
            map->variant, map->variant->family->registers[address].write_bits, bit, &inverts);
        if (pin >= 0 && change->is_constant)
            change->last_constant = change->set;
        if (pin < 0 || !(changed >> bit & 1))
            continue;
        if (found->event_count < MAX_PIN_EVENTS)
            found->events[found->event_count] =
                (pin_event){(int8_t)pin, (change->set >> bit & 1) != inverts};
        found->event_count++;
    }
}

static void follow_ports(const code_map *map, const instruction *at, port_change *change,
                         behaviour *found)
{
    uint8_t operand = (uint8_t)at->operand;
    if (at->op.mode == IMMEDIATE && at->op.mnemonic == MNEMONIC_ora) {
        change->set |= operand;
        change->cleared &= (uint8_t)~operand;
    } else if (at->op.mode == IMMEDIATE && at->op.mnemonic == MNEMONIC_and) {
        change->cleared |= (uint8_t)~operand;
        change->set &= operand;
    } else if (at->op.mode == IMMEDIATE && at->op.mnemonic == MNEMONIC_lda) {
        *change = (port_change){operand, (uint8_t)~operand, true, change->last_constant};
    } else if (at->op.writes & USES_A) {
        *change = (port_change){.last_constant = change->last_constant};
    } else if (at->op.mnemonic == MNEMONIC_sta && accesses_directly(at) &&
               variant_has_register(map->variant, at->operand)) {
        add_events(map, at->operand, change, found);
    }
}

/* A port that is read only to be written back is not sampled. */
static bool samples_port(const code_map *map, const instruction *at)
{
    if (!at->reads || !accesses_directly(at) || !variant_has_register(map->variant, at->operand))
        return false;
    instruction next = *at;
    for (int i = 0; i < 2 && code_map_decode(map, next.address + next.size, &next); i++)
        if (next.writes && next.operand == at->operand)
            return false;
    return true;
}

static void go_straight(const code_map *map, uint16_t address, behaviour *found)
{
    uint16_t returns[MAX_CALL_DEPTH];
    int depth = 0;
    port_change change = {.last_constant = -1};
    bool has_sampled = false;
    instruction at;
    for (int steps = 0; steps < MAX_STRAIGHT_STEPS && code_map_decode(map, address, &at); steps++) {
        follow_ports(map, &at, &change, found);
        has_sampled |= samples_port(map, &at);
        found->shifts_before_input |= at.op.kind == OPCODE_SHIFT && !has_sampled;
        address = (uint16_t)(at.address + at.size);
        if (at.op.flow == FLOW_CALL && depth < MAX_CALL_DEPTH) {
            returns[depth++] = address;
            address = at.operand;
        } else if (at.op.flow == FLOW_RETURN && depth) {
            address = returns[--depth];
        } else if (opcode_names_its_target(&at.op) &&
                   (at.op.flow == FLOW_JUMP || !(map->marks[address] & MARK_REACHED) ||
                    (at.op.flow == FLOW_BRANCH && map->marks[address] & MARK_TARGET &&
                     at.operand > address && change.set | change.cleared))) {
            address = at.operand;
        } else if (!opcode_continues(&at.op)) {
            return;
        }
    }
}

void behaviour_of(const code_map *map, uint16_t subroutine, behaviour *found)
{
    *found = (behaviour){0};
    walk code = {0};
    walk_add(&code, subroutine);
    for (instruction at; walk_next(&code, map, &at);) {
        if (!(map->marks[at.address] & MARK_REACHED))
            continue;
        note_instruction(map, &at, found);
        walk_on(&code, &at, false);
    }
    go_straight(map, subroutine, found);
}
