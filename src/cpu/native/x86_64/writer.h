/* What the parts of the back end share while they write the code of one region. */
#ifndef CPU_NATIVE_X86_64_WRITER_H
#define CPU_NATIVE_X86_64_WRITER_H

#include "cpu/native/x86_64/convention.h"

/* A jump whose target is written later. The first kinds are the native_exits before a node. */
typedef enum jump_kind {
    JUMP_TO_NODE = NATIVE_IDLE + 1,
    JUMP_TO_INDEXING, /* The index is not a safe one. */
    JUMP_TO_PINS,     /* A store may have changed a pinned cell. */
    JUMP_TO_CHIP,     /* The access must reach the chip. */
    JUMP_TO_RETURN    /* RTS has not pulled the predicted address. */
} jump_kind;

typedef struct pending_jump {
    uint32_t jump;
    uint32_t resume; /* where out-of-line code comes back to */
    int node;
    int kind;
} pending_jump;

enum { MAX_JUMPS_OF_NODE = 12 };

/* What earlier code has left in the host's flags, which spares a test. */
typedef struct flag_fact {
    region_node *source; /* the node that made it true, or NULL */
    unsigned changes;    /* the assembler's count at that time */
    bool value;
} flag_fact;

typedef struct writer {
    assembler as;
    native_cache *cache;
    region_node *node;         /* the one that is being written */
    const region_node *branch; /* the last that predicates others */
    flag_fact nz_in_host;      /* SF and ZF are N and Z. */
    flag_fact carry_in_host;   /* CF is C, or its inverse if `value` is set. */
    flag_fact carry_is_known;  /* C is `value`. */
    int jump_count;
    pending_jump *jumps;
} writer;

/* ---- layout.c ---- */

/* Jumps to a place that belongs to the present node. `kind` is a native_exit or a jump_kind. */
pending_jump *jump_later(writer *self, x86_condition condition, int kind);

/* This leaves the host's flags alone. */
void subtract_cycles(writer *self, int cycles);

/* ---- operands.c ---- */

static inline x86_operand cell_at(x86_register index, int32_t address)
{
    return memory(REG_CPU, index, 0, CPU_OFFSET(bytes) + address);
}

/* Leaves before the present instruction if the cell has one of `traps`. */
void test_traps(writer *self, x86_register index, int32_t address, unsigned traps);

/* Tests the traps, counts a page crossing, and gives the place of the instruction's operand. */
x86_operand write_operand(writer *self);

/* Gives the register that has a copy of a place, or else the place. */
x86_operand readable(const writer *self, x86_operand place);

/* Stores a register, and keeps the pins up to date. It may use RAX, and change the flags. */
void write_store(writer *self, x86_operand place, x86_register value);
void reload_pins(writer *self);

/* For a store to the cell RAX and perhaps the next. */
void reload_pins_if_hit(writer *self);

/* The out-of-line part of write_operand(). */
void write_indexing(writer *self);

/* ---- instructions.c ---- */

/* For a branch it gives the condition under which that is taken, and otherwise ALWAYS. */
x86_condition write_instruction(writer *self);

/* Makes the access of an instruction that calls_chip. A read leaves its value in EAX. */
void write_chip_call(writer *self);

/* Ends RTS, whose address is in the cell RAX, with the new PC in EAX. */
void write_unpredicted_return(writer *self);

#endif
