/*
 * What the 105 undefined opcodes mean on the CPU's relatives. Nothing runs them; this only helps a
 * user to tell code for another CPU from a jump into data.
 */
#ifndef CPU_ISA_RELATIVES_H
#define CPU_ISA_RELATIVES_H

#include "cpu/isa/opcodes.h"

enum { RELATIVE_TEXT_SIZE = 24 };

/*
 * Each formats the instruction at `address` as ca65 does, such as "stz $80". The opcode must be an
 * undefined one. The 65C02 is WDC's, with Rockwell's bit instructions.
 */
void format_as_65c02(const uint8_t *memory, uint16_t address, char text[RELATIVE_TEXT_SIZE]);
void format_as_nmos(const uint8_t *memory, uint16_t address, char text[RELATIVE_TEXT_SIZE]);

#endif
