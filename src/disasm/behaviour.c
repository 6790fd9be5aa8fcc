#include "disasm/behaviour.h"

#include "chip/register_bits.h"
#include "disasm/evaluator.h"
#include "disasm/walk.h"

enum { MAX_STEPS = 2000, EEPROM_ADDRESS_BYTE = 0xA0 };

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
    found->loads_eeprom_address |= at->op.mode == IMMEDIATE &&
                                   (at->operand & ~1) == EEPROM_ADDRESS_BYTE &&
                                   (at->op.kind == OPCODE_LOAD || at->op.mnemonic == MNEMONIC_ora);
    if ((at->reads || at->writes) && at->op.mode != IMMEDIATE)
        note_access(map, at, found);
    if (at->op.flow == FLOW_CALL && found->callee_count < MAX_CALLEES)
        found->callees[found->callee_count++] = at->operand;
}

/* A port that is read only to be written back is not sampled. */
static bool samples_port(const code_map *map, const instruction *at)
{
    instruction next = *at;
    for (int i = 0; i < 3 && code_map_decode(map, next.address + next.size, &next); i++)
        if (next.writes && next.operand == at->operand)
            return false;
    return true;
}

static void add_events(const code_map *map, unsigned address, unsigned old, unsigned value,
                       pin_trace *trace)
{
    const char *bits = map->variant->family->registers[address].write_bits;
    for (int bit = 0; bit < 8 && trace->count < MAX_PIN_EVENTS; bit++) {
        bool inverts = false;
        int pin =
            (old ^ value) >> bit & 1 ? register_bit_pin(map->variant, bits, bit, &inverts) : -1;
        if (pin >= 0)
            trace->events[trace->count++] = (pin_event){(int8_t)pin, (value >> bit & 1) != inverts};
    }
}

static uint8_t value_at(const evaluator *state, unsigned address)
{
    const partial_value *cell = evaluator_cell(state, address);
    return cell && cell->kind == VALUE_CONSTANT ? (uint8_t)cell->number : state->fill;
}

/* A pin that is sampled reads high, as on a bus where nothing answers. */
static void step_with_ports(const code_map *map, evaluator *state, const instruction *at,
                            pin_trace *trace)
{
    unsigned address = at->operand;
    if (at->op.index)
        address += (unsigned)state->registers[at->op.index == USES_X ? 1 : 2].number;
    if (!(at->reads || at->writes) || at->op.mode == IMMEDIATE || at->op.mode >= INDIRECT ||
        !variant_has_register(map->variant, address)) {
        evaluator_step(state, map, at);
        return;
    }
    uint8_t old = value_at(state, address);
    bool is_sampled = !at->writes && samples_port(map, at);
    evaluator_set_cell(state, map, (uint16_t)address, is_sampled ? UINT8_MAX : old);
    evaluator_step(state, map, at);
    if (is_sampled)
        evaluator_set_cell(state, map, (uint16_t)address, old);
    add_events(map, address, old, value_at(state, address), trace);
}

static void trace_pins(const code_map *map, uint16_t subroutine, uint8_t fill, pin_trace *trace)
{
    evaluator state;
    evaluator_init(&state, subroutine);
    state.is_concrete = true;
    state.fill = fill;
    state.known_flags = UINT8_MAX;
    for (int i = 0; i < 3; i++)
        state.registers[i] = (partial_value){.kind = VALUE_CONSTANT, .number = i ? 0 : fill};
    instruction at;
    for (int steps = 0;
         steps < MAX_STEPS && trace->count < MAX_PIN_EVENTS && code_map_decode(map, state.pc, &at);
         steps++) {
        bool taken = false;
        if (at.op.flow == FLOW_NEXT) {
            step_with_ports(map, &state, &at, trace);
        } else if (at.op.flow == FLOW_BRANCH) {
            bool is_decided = evaluator_decides(&state, &at, &taken);
            evaluator_branch(&state, &at, is_decided && taken);
        } else if (at.op.flow == FLOW_CALL) {
            evaluator_call(&state, &at, true);
        } else if (opcode_names_its_target(&at.op)) {
            state.pc = at.operand;
        } else if (!evaluator_jump(&state, map, &at, &(partial_address){0})) {
            trace->is_whole = true;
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
    trace_pins(map, subroutine, 0, &found->traces[0]);
    trace_pins(map, subroutine, UINT8_MAX, &found->traces[1]);
}
