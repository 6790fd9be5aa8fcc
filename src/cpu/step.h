/* The record of one instruction, interrupt or reset sequence, for the CPU's observers. */
#ifndef CPU_STEP_H
#define CPU_STEP_H

#include "cpu/isa/opcodes.h"

enum { CPU_ADDRESSES = 0x10000 };

typedef enum access_kind {
    ACCESS_FETCH, /* of the instruction's own bytes */
    ACCESS_DUMMY, /* a read whose value the CPU drops */
    ACCESS_READ,  /* of the operand, a pointer or a vector */
    ACCESS_PULL,
    ACCESS_REWRITE, /* the first write of a read-modify-write */
    ACCESS_WRITE,
    ACCESS_PUSH
} access_kind;

typedef struct cpu_access {
    uint16_t address; /* as on the bus, so perhaps that of a mirror */
    uint8_t value;
    uint8_t kind; /* an access_kind */
    /* These two are kept only while some observer wants every step. */
    bool irq; /* the line was active in this cycle, masked or not */
    bool nmi; /* an edge was latched */
} cpu_access;

typedef enum step_kind { STEP_INSTRUCTION, STEP_INTERRUPT, STEP_RESET } step_kind;

enum { LONGEST_STEP = 8 };

typedef struct cpu_step {
    step_kind kind;
    bool abandoned; /* a reset cut it short, so it changed no register */
    int64_t cycle;  /* its first */

    /* The registers before it. */
    uint16_t pc;
    uint8_t a;
    uint8_t x;
    uint8_t y;
    uint8_t s;
    uint8_t p;

    uint8_t traps; /* all that it hit */
    int cycles;
    cpu_access accesses[LONGEST_STEP]; /* one a cycle; an instruction's first has the opcode */
} cpu_step;

/* Only for a STEP_INSTRUCTION. */
static inline const opcode_info *step_opcode(const cpu_step *step)
{
    return &opcode_table[step->accesses[0].value];
}

static inline bool access_writes(const cpu_access *access)
{
    return access->kind >= ACCESS_REWRITE;
}

#endif
