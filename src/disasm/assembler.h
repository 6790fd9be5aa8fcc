/* Assembles one instruction, in ca65's syntax. */
#ifndef DISASM_ASSEMBLER_H
#define DISASM_ASSEMBLER_H

#include "machine/machine.h"

/* As crtmcu_assemble(). */
size_t assemble(const crtmcu *machine, uint16_t address, const char *text,
                uint8_t bytes[MAX_INSTRUCTION_SIZE], crtmcu_error *error);

#endif
