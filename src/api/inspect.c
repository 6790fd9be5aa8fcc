/* Registers, instructions and addresses, formatted for a person. */
#include "machine/inspect.h"

const crtmcu_register_info *crtmcu_register_at(crtmcu *machine, size_t index)
{
    return machine_register_at(machine, index);
}

void crtmcu_spell_address(const crtmcu *machine, uint16_t address, char *text, size_t size)
{
    machine_format_address(machine, address, text, size);
}

unsigned crtmcu_instruction_at(crtmcu *machine, uint16_t address, char *text, size_t size)
{
    return machine_instruction_at(machine, address, text, size);
}

uint16_t crtmcu_instructions_before(crtmcu *machine, uint16_t address, unsigned count)
{
    return machine_instructions_before(machine, address, count);
}

const char *crtmcu_cpu_pending(const crtmcu *machine)
{
    return machine_cpu_pending(machine);
}

const crtmcu_undefined_opcode *crtmcu_explain_undefined_opcode(crtmcu *machine)
{
    return machine_explain_undefined_opcode(machine);
}
