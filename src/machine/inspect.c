#include "machine/inspect.h"

#include "cpu/isa/disassembler.h"
#include "machine/memory.h"
#include "machine/symbols.h"

#include <stdio.h>

enum { LONGEST_NAME = 96, FARTHEST_OPERAND_OFFSET = 32 };

const crtmcu_register_info *machine_register_at(crtmcu *machine, size_t index)
{
    const chip_variant *variant = machine->chip.variant;
    for (unsigned address = 0; address < CHIP_MAX_REGISTERS; address++) {
        if (!variant_has_register(variant, address) || index-- > 0)
            continue;
        const register_row *row = &variant->family->registers[address];
        machine->register_info = (crtmcu_register_info){
            .name = row->name,
            .address = (uint16_t)address,
            .read_bits = row->read_bits,
            .write_bits = row->write_bits,
            .read = machine_peek(machine, (uint16_t)address),
            .written = machine->chip.written[address],
        };
        return &machine->register_info;
    }
    return NULL;
}

static bool name_address(const crtmcu *machine, uint16_t address, unsigned farthest,
                         char name[LONGEST_NAME])
{
    const chip_variant *variant = machine->chip.variant;
    unsigned offset = 0;
    const char *found = variant_has_register(variant, address)
                            ? variant->family->registers[address].name
                            : machine_symbol_at(machine, address, &offset);
    if (!found || offset > farthest)
        return false;
    snprintf(name, LONGEST_NAME, offset ? "%s+%u" : "%s", found, offset);
    return true;
}

void machine_format_address(const crtmcu *machine, uint16_t address, char *text, size_t size)
{
    char name[LONGEST_NAME];
    if (name_address(machine, address, CPU_ADDRESSES, name))
        snprintf(text, size, "$%04X <%s>", address, name);
    else
        snprintf(text, size, "$%04X", address);
}

static instruction decode_at(crtmcu *machine, uint16_t address)
{
    uint8_t bytes[MAX_INSTRUCTION_SIZE];
    for (unsigned i = 0; i < MAX_INSTRUCTION_SIZE; i++)
        bytes[i] = machine_peek(machine, (uint16_t)(address + i));
    return instruction_decode(address, bytes);
}

unsigned machine_instruction_at(crtmcu *machine, uint16_t address, char *text, size_t size)
{
    instruction found = decode_at(machine, address);
    char name[LONGEST_NAME];
    unsigned farthest = found.reads || found.writes ? FARTHEST_OPERAND_OFFSET : CPU_ADDRESSES;
    bool named =
        instruction_has_address(&found) && name_address(machine, found.operand, farthest, name);
    instruction_format(&found, named ? name : NULL, text, size);
    return found.size;
}

/* How many defined instructions lead from `start` exactly to `end`; 0 if none do. */
static unsigned count_between(crtmcu *machine, unsigned start, unsigned end)
{
    unsigned count = 0;
    for (; start < end; count++) {
        instruction found = decode_at(machine, (uint16_t)start);
        if (found.op.kind == OPCODE_UNDEFINED)
            return 0;
        start += found.size;
    }
    return start == end ? count : 0;
}

/* 6502 code that is decoded from a wrong byte soon falls into step, so the longest run is best. */
uint16_t machine_instructions_before(crtmcu *machine, uint16_t address, unsigned count)
{
    enum { RUN_UP = 8, MAX_COUNT = 1024 };
    count = count < MAX_COUNT ? count : MAX_COUNT;
    unsigned reach = (count + RUN_UP) * MAX_INSTRUCTION_SIZE;
    for (unsigned start = address > reach ? address - reach : 0; start < address; start++) {
        unsigned found = count_between(machine, start, address);
        if (!found)
            continue;
        for (; found > count; found--)
            start += decode_at(machine, (uint16_t)start).size;
        return (uint16_t)start;
    }
    return address;
}

const char *machine_cpu_pending(const crtmcu *machine)
{
    const cpu *core = &machine->chip.cpu;
    if (core->held)
        return "held";
    if (core->reset_due)
        return "reset";
    return core->interrupt_due ? "interrupt" : NULL;
}
