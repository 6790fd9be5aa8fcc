/*
 * What each of the 256 opcodes is and does. The engines, the findings, the debugger, the profiler
 * and the disassemblers all ask this table, which is compiled from mnemonics.def and opcodes.def.
 */
#ifndef CPU_ISA_OPCODES_H
#define CPU_ISA_OPCODES_H

#include <stdbool.h>
#include <stdint.h>

/* The bits of P. B and ONE exist only in a copy on the stack. */
enum {
    FLAG_C = 0x01,
    FLAG_Z = 0x02,
    FLAG_I = 0x04,
    FLAG_D = 0x08,
    FLAG_B = 0x10,
    FLAG_ONE = 0x20,
    FLAG_V = 0x40,
    FLAG_N = 0x80,
};

enum { MAX_INSTRUCTION_SIZE = 3, JSR_SIZE = 3 };

typedef enum mnemonic_id {
    MNEMONIC_UNDEFINED,
#define MNEMONIC(name, ...) MNEMONIC_##name,
#include "cpu/isa/mnemonics.def"
#undef MNEMONIC
    MNEMONIC_COUNT
} mnemonic_id;

typedef enum addressing_mode {
    IMPLIED,
    ACCUMULATOR,
    IMMEDIATE,
    RELATIVE,
    ZERO_PAGE,
    ZERO_PAGE_X,
    ZERO_PAGE_Y,
    ABSOLUTE,
    ABSOLUTE_X,
    ABSOLUTE_Y,
    INDIRECT,
    INDIRECT_X,
    INDIRECT_Y
} addressing_mode;

typedef enum opcode_kind {
    OPCODE_UNDEFINED,
    OPCODE_LOAD,
    OPCODE_STORE,
    OPCODE_TRANSFER, /* between A, X and Y */
    OPCODE_LOGIC,
    OPCODE_ARITHMETIC,
    OPCODE_SHIFT,
    OPCODE_COMPARE, /* with BIT */
    OPCODE_FLAG,
    OPCODE_NOP,
    OPCODE_STACK, /* with TSX and TXS */
    OPCODE_CONTROL
} opcode_kind;

/* Where execution goes afterwards. */
typedef enum control_flow {
    FLOW_STOP, /* An undefined opcode stops the run. */
    FLOW_NEXT,
    FLOW_BRANCH,
    FLOW_JUMP,
    FLOW_CALL,   /* JSR */
    FLOW_RETURN, /* RTS */
    FLOW_BREAK,  /* BRK */
    FLOW_RESUME  /* RTI */
} control_flow;

/* What an instruction can read or write. MEMORY is data at the operand's effective address. */
enum { USES_A = 0x01, USES_X = 0x02, USES_Y = 0x04, USES_S = 0x08, USES_MEMORY = 0x10 };

/* An undefined opcode's row is all zeros. */
typedef struct opcode_info {
    uint8_t mnemonic; /* a mnemonic_id */
    uint8_t mode;     /* an addressing_mode */
    uint8_t kind;     /* an opcode_kind */
    uint8_t flow;     /* a control_flow */
    uint8_t operand_size;
    uint8_t reads;  /* USES_ bits, without the index */
    uint8_t writes; /* USES_ bits */
    uint8_t index;  /* USES_X or USES_Y if the address depends on it, or 0 */
    uint8_t flags_read;
    uint8_t flags_written;
    int8_t stack_change; /* what its pushes or pulls add to S */
    uint8_t min_cycles;
    uint8_t max_cycles;   /* with a page crossing, and for a branch when it is taken */
    bool branches_if_set; /* A branch is taken if its flag has this value. */
} opcode_info;

extern const opcode_info opcode_table[256];

/* In lower case, and "???" for MNEMONIC_UNDEFINED. */
extern const char mnemonic_names[MNEMONIC_COUNT][4];

/* In bytes. An undefined opcode counts as one. */
static inline unsigned opcode_size(const opcode_info *op)
{
    return 1U + op->operand_size;
}

/* Whether the operand is the very address of the data, with no index or pointer. */
static inline bool opcode_names_its_data(const opcode_info *op)
{
    return (op->reads | op->writes) & USES_MEMORY &&
           (op->mode == ZERO_PAGE || op->mode == ABSOLUTE);
}

/* Whether the next instruction in memory can run after it. That includes a call's return. */
static inline bool opcode_continues(const opcode_info *op)
{
    return op->flow == FLOW_NEXT || op->flow == FLOW_BRANCH || op->flow == FLOW_CALL;
}

/* Whether the operand is the address of code. */
static inline bool opcode_names_its_target(const opcode_info *op)
{
    return op->kind == OPCODE_CONTROL && (op->mode == RELATIVE || op->mode == ABSOLUTE);
}

static inline bool opcode_branches(const opcode_info *op, uint8_t p)
{
    return op->flow == FLOW_BRANCH && ((p & op->flags_read) != 0) == op->branches_if_set;
}

#endif
