/*
 * A decoded op tells the fast engine how to run the code at an address. ROM cannot change while it
 * runs, so each address is decoded once, when the engine first gets there: is a trap in the way,
 * does the instruction name a register, and can the next one be fused with it to save a dispatch?
 * Operands are not decoded, so a change to one can make the op slower but never wrong.
 */
#ifndef CPU_INTERP_DECODE_H
#define CPU_INTERP_DECODE_H

#include "cpu/cpu.h"

/* fast.c relies on the order of the first five. */
typedef enum decoded_op {
    DECODED_NOTHING,               /* The address has not been decoded yet. */
    DECODED_EXACT,                 /* Only the cycle-exact engine may run this instruction. */
    DECODED_IDLE = FAST_IDLE_MARK, /* An idle loop begins here, so the idle engine takes over. */
    DECODED_DIRECT,                /* It is one of direct.def, and names a register of the chip. */
    DECODED_IN_RAM,                /* It can change, so its opcode is looked up each time. */
#define OPCODE(code, name, addressing, cycles) DECODED_##name##_##addressing,
#include "cpu/isa/opcodes.def"
#undef OPCODE
#define PAIR(first, first_mode, second, second_mode)                                               \
    DECODED_##first##_##first_mode##_##second##_##second_mode,
#include "cpu/interp/pairs.def"
#undef PAIR
    DECODED_COUNT
} decoded_op;

/* The op for one instruction that is not fused. An undefined opcode has DECODED_NOTHING. */
extern const uint16_t op_of_opcode[256];

/* Fills in the address's op. */
void fast_decode(cpu *self, uint16_t address);

#endif
