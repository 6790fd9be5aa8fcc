#include "explore/origins.h"

#include <string.h>

enum { TRACING_COST = 6, SHORTEST_SCAN = 1024, MAX_COPIES = 4 };

static void add_all(origins *into, const origins *more)
{
    for (int i = 0; i < MAX_ORIGINS && more->addresses[i]; i++) {
        int index = 0;
        while (index < MAX_ORIGINS && into->addresses[index] &&
               into->addresses[index] != more->addresses[i])
            index++;
        if (index == MAX_ORIGINS)
            return;
        into->addresses[index] = more->addresses[i];
    }
}

static size_t slot_of(const decision_table *table, uint16_t pc, const origins *from)
{
    size_t slot = (pc * 40503U + from->addresses[0] * 257U) % DECISION_SLOTS;
    while (table->slots[slot].pc && (table->slots[slot].pc != pc ||
                                     table->slots[slot].from.addresses[0] != from->addresses[0]))
        slot = (slot + 1) % DECISION_SLOTS;
    return slot;
}

const decision *decision_like(const decision_table *table, const decision *wanted)
{
    return &table->slots[slot_of(table, wanted->pc, &wanted->from)];
}

static void note_branch(origin_tracker *self, const cpu_step *step, const opcode_info *op)
{
    const origins *from =
        op->flags_read & FLAG_C ? &self->shadow.carry : &self->shadow.sign_and_zero;
    decision_table *table = self->decisions;
    decision *slot = &table->slots[slot_of(table, step->pc, from)];
    if (!slot->pc && table->count < DECISION_SLOTS / 2) {
        slot->pc = step->pc;
        table->count++;
    }
    int64_t *first = &slot->first_cycle[opcode_branches(op, step->p)];
    if (slot->pc && !*first) {
        *first = step->cycle;
        slot->from = *from;
        slot->recent_data = self->recent_data;
        slot->before = (origins){{self->last_branches[0].addresses[0]}};
        add_all(&slot->before, &(origins){{self->last_branches[1].addresses[0]}});
    }
    self->last_branches[1] = self->last_branches[0];
    self->last_branches[0] = *from;
}

static void note_rom_read(origin_tracker *self, const cpu_step *step, uint16_t address)
{
    origins newest = {{address}};
    if (self->decisions) {
        add_all(&newest, &self->recent_data);
        self->recent_data = newest;
    }
    if (step->pc < CODE_BASE)
        return;
    rom_reader *reader = &self->readers[step->pc - CODE_BASE];
    if (!reader->count++ || address < reader->first)
        reader->first = address;
    if (address > reader->last) {
        reader->last = address;
        reader->ended = bench_now(self->bench);
    }
}

static origins *cell_of(origin_tracker *self, uint16_t address)
{
    address = chip_unmirror(&self->bench->machine->chip, address);
    return address >= CHIP_MAX_REGISTERS && address < SHADOWED_RAM ? &self->shadow.ram[address]
                                                                   : NULL;
}

/* The data comes last in an instruction's bus cycles, after any pointer. */
static const cpu_access *data_access(const cpu_step *step, access_kind kind, access_kind other)
{
    for (int i = step->cycles - 1; i > 0; i--)
        if (step->accesses[i].kind == kind || step->accesses[i].kind == other)
            return &step->accesses[i];
    return NULL;
}

static origins operand_origins(origin_tracker *self, const cpu_step *step, const opcode_info *op)
{
    uint16_t address = (uint16_t)(step->pc + 1);
    if (op->mode == IMMEDIATE) {
        /* Zeros that clear a variable or pass on a carry would crowd out all else. */
        if (!step->accesses[1].value && (op->kind == OPCODE_LOAD || op->mnemonic == MNEMONIC_adc))
            return (origins){{0}};
    } else {
        const cpu_access *read = op->reads & USES_MEMORY || op->stack_change > 0
                                     ? data_access(step, ACCESS_READ, ACCESS_PULL)
                                     : NULL;
        const origins *cell = read ? cell_of(self, read->address) : NULL;
        if (!read || read->address < CODE_BASE)
            return cell ? *cell : (origins){{0}};
        address = read->address;
        note_rom_read(self, step, address);
    }
    if (address >= CODE_BASE)
        code_add(&self->bytes_read, address);
    return (origins){{address >= CODE_BASE ? address : 0}};
}

static void follow_eeprom(origin_tracker *self)
{
    const traffic *bus = &self->bench->traffic;
    origin_shadow *state = &self->shadow;
    if (bus->memory_bytes == self->memory_bytes)
        return;
    self->memory_bytes = bus->memory_bytes;
    self->bytes_to_claim = bus->is_memory_read ? MAX_COPIES : 0;
    if (!bus->is_memory_read)
        add_all(&state->stored[bus->memory_byte], &state->loaded[bus->memory_byte]);
}

/* A load from a table gives a value its origins, and a store after the EEPROM's answer gets them.
 */
static void follow_value(origin_tracker *self, const cpu_step *step, const opcode_info *op,
                         origins *value)
{
    origin_shadow *state = &self->shadow;
    const cpu_access *last = &step->accesses[step->cycles - 1];
    if (op->kind == OPCODE_LOAD && op->index && value->addresses[0])
        state->loaded[last->value] = (origins){{value->addresses[0]}};
    if (self->bytes_to_claim && op->kind == OPCODE_STORE &&
        last->value == self->bench->traffic.memory_byte) {
        origins claimed = state->stored[last->value];
        add_all(&claimed, value);
        *value = claimed;
        self->bytes_to_claim--;
    }
}

static void propagate(origin_tracker *self, const cpu_step *step, const opcode_info *op)
{
    origin_shadow *state = &self->shadow;
    origins value = operand_origins(self, step, op);
    if (op->flags_read & FLAG_C)
        add_all(&value, &state->carry);
    if (op->reads & USES_A)
        add_all(&value, &state->a);
    if (op->reads & USES_X)
        add_all(&value, &state->x);
    if (op->reads & USES_Y)
        add_all(&value, &state->y);
    follow_eeprom(self);
    follow_value(self, step, op, &value);

    if (op->writes & USES_A)
        state->a = value;
    if (op->writes & USES_X)
        state->x = value;
    if (op->writes & USES_Y)
        state->y = value;
    if (op->flags_written & FLAG_C)
        state->carry = value;
    if (op->flags_written & FLAG_Z)
        state->sign_and_zero = value;
    const cpu_access *write = op->writes & USES_MEMORY || op->stack_change < 0
                                  ? data_access(step, ACCESS_WRITE, ACCESS_PUSH)
                                  : NULL;
    origins *cell = write ? cell_of(self, write->address) : NULL;
    if (cell)
        *cell = value;
}

static void on_step(void *owner, const cpu_step *step)
{
    origin_tracker *self = owner;
    if (step->kind != STEP_INSTRUCTION || step->abandoned)
        return;
    const opcode_info *op = step_opcode(step);
    if (op->kind != OPCODE_CONTROL)
        propagate(self, step, op);
    else if (op->flow == FLOW_BRANCH && self->decisions && step->pc)
        note_branch(self, step, op);
}

void origins_attach(origin_tracker *self, bench *on)
{
    self->bench = on;
    self->memory_bytes = on->traffic.memory_bytes;
    self->observer = (cpu_observer){.stepped = on_step, .owner = self, .every_step = true};
    on->cost = TRACING_COST;
    if (on->machine)
        cpu_add_observer(&on->machine->chip.cpu, &self->observer);
}

void origins_detach(origin_tracker *self)
{
    self->bench->cost = 1;
    if (self->bench->machine)
        cpu_remove_observer(&self->bench->machine->chip.cpu, &self->observer);
}

rom_scan origins_find_scan(const origin_tracker *self)
{
    rom_scan scan = {0};
    for (unsigned i = 0; i < CODE_SIZE; i++) {
        const rom_reader *each = &self->readers[i];
        unsigned span = each->last - each->first + 1U;
        /* A sum of words has one instruction for the low bytes, and one for the high ones. */
        if (span < SHORTEST_SCAN || 2 * each->count < span)
            continue;
        if (!scan.is_found)
            scan =
                (rom_scan){.is_found = true, .pc = (uint16_t)(CODE_BASE + i), .first = each->first};
        scan.first = each->first < scan.first ? each->first : scan.first;
        scan.last = each->last > scan.last ? each->last : scan.last;
        scan.ended = each->ended > scan.ended ? each->ended : scan.ended;
    }
    return scan;
}
