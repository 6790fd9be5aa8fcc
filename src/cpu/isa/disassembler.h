/* Decodes one instruction, and spells it as ca65 does. */
#ifndef CPU_ISA_DISASSEMBLER_H
#define CPU_ISA_DISASSEMBLER_H

#include "cpu/isa/modes.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct instruction {
    const char *mnemonic; /* in lower case; NULL for an undefined opcode, whose size is 1 */
    mode mode;
    unsigned size;
    uint16_t address;
    uint16_t operand; /* a value or an address; for a branch, its target */
    bool wraps;       /* a branch between the two ends of memory */
    bool reads;       /* data, at or through the operand */
    bool writes;
} instruction;

unsigned instruction_size(uint8_t opcode);

/* Bytes past the instruction's size may be anything. */
instruction instruction_decode(uint16_t address, const uint8_t bytes[3]);

/* `mnemonics` is one, or several with spaces between. */
bool instruction_is(const instruction *self, const char *mnemonics);

/* Whether the operand is an address, and not a value or absent. */
bool instruction_has_address(const instruction *self);

/* `name` stands for the operand, or is NULL for hex. */
void instruction_format(const instruction *self, const char *name, char *text, size_t size);

#endif
