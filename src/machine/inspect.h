/*
 * Registers, instructions and addresses, formatted for a person.
 *
 * Each function is documented at the public one that has crtmcu_ for machine_.
 */
#ifndef MACHINE_INSPECT_H
#define MACHINE_INSPECT_H

#include "machine/machine.h"

const crtmcu_register_info *machine_register_at(crtmcu *machine, size_t index);
void machine_format_address(const crtmcu *machine, uint16_t address, char *text, size_t size);
unsigned machine_instruction_at(crtmcu *machine, uint16_t address, char *text, size_t size);
uint16_t machine_instructions_before(crtmcu *machine, uint16_t address, unsigned count);
const char *machine_cpu_pending(const crtmcu *machine);

#endif
