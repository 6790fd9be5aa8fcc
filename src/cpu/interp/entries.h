/*
 * How fast.c runs the code at an address. ROM cannot change while it runs, so that is settled the
 * first time that it gets there: whether a trap is in the way, whether it names a register, and
 * whether the next instruction can be run along without a second dispatch. An entry stays right
 * whatever becomes of the operands, and only gets slower.
 */
#ifndef CPU_INTERP_ENTRIES_H
#define CPU_INTERP_ENTRIES_H

#include "cpu/cpu.h"

/* How far before a changed byte an entry may depend on it. */
enum { ENTRY_REACH = 3 };

typedef enum entry {
    ENTRY_UNSETTLED,
    ENTRY_EXACT,  /* not at all */
    ENTRY_IDLE,   /* likewise: a loop that changes nothing has passed here */
    ENTRY_DIRECT, /* apart, by cpu_step_direct() */
    ENTRY_IN_RAM, /* by its opcode, each time anew */
#define OPCODE(code, mnemonic, addressing) ENTRY_##mnemonic##_##addressing,
#include "cpu/isa/opcodes.def"
#undef OPCODE
#define PAIR(first, first_mode, second, second_mode)                                               \
    ENTRY_##first##_##first_mode##_##second##_##second_mode,
#include "cpu/interp/pairs.def"
#undef PAIR
    ENTRY_COUNT
} entry;

/* For one instruction alone; ENTRY_UNSETTLED for an undefined opcode. */
extern const uint16_t entry_of_opcode[256];

entry settle_entry(cpu *self, uint16_t address);

#endif
