/* Decodes one instruction, and formats it as ca65 does. */
#ifndef CPU_ISA_DISASSEMBLER_H
#define CPU_ISA_DISASSEMBLER_H

#include "cpu/isa/opcodes.h"

#include <stddef.h>

typedef struct instruction {
    opcode_info op;
    unsigned size;
    uint16_t address;
    uint16_t operand; /* a value or an address; for a branch, its target */
    bool wraps;       /* It is a branch between the two ends of memory. */
    bool reads;       /* It reads data at or through the operand. */
    bool writes;
} instruction;

/* Bytes past the instruction's size may be anything. */
instruction instruction_decode(uint16_t address, const uint8_t bytes[MAX_INSTRUCTION_SIZE]);

/* The same, from all 64K of memory. */
instruction instruction_in(const uint8_t *memory, uint16_t address);

/* Whether the operand is an address, and not a value or absent. */
bool instruction_has_address(const instruction *self);

/* `name` stands for the operand, or is NULL for hex. */
void instruction_format(const instruction *self, const char *name, char *text, size_t size);

#endif
