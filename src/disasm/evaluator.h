/*
 * Runs instructions on values that are only partly known. That is enough to see that a jump takes
 * its target from a table, or that a subroutine returns past the data after its call.
 */
#ifndef DISASM_EVALUATOR_H
#define DISASM_EVALUATOR_H

#include "disasm/code_map.h"

typedef enum value_kind {
    VALUE_INDEX,    /* `number` plus `scale` times an unknown variable */
    VALUE_CONSTANT, /* `number` */
    VALUE_ENTRY,    /* the byte of ROM at `number` plus `scale` times an unknown variable */
    VALUE_STACK,    /* what TSX gives: `number` is a place in evaluator.stack */
} value_kind;

typedef struct partial_value {
    uint8_t kind; /* a value_kind */
    uint8_t variable;
    uint8_t scale;
    bool is_link;     /* A JSR of this evaluation pushed it. */
    bool from_return; /* It derives from the return address of the call that is evaluated. */
    bool is_compared; /* `count` comes from a comparison, and not from a mask. */
    uint16_t count;   /* how many values the variable can have; 0 if nothing bounds it */
    uint16_t origin;  /* where the image has this constant, or 0; after PHP, the flags */
    int32_t number;
} partial_value;

enum { EVALUATOR_CELLS = 24, EVALUATOR_STACK = 24 };

typedef struct evaluator {
    uint16_t pc;
    partial_value registers[3]; /* A, X and Y */
    uint8_t flags;
    uint8_t known_flags;
    partial_value stack[EVALUATOR_STACK]; /* It grows downwards, as the CPU's does. */
    int s;
    uint16_t addresses[EVALUATOR_CELLS];
    partial_value cells[EVALUATOR_CELLS];
    int cell_count;
    bool ignores_memory; /* Only immediate values are known. */
    bool is_concrete; /* All memory holds `fill` until it is written, the chip's registers too. */
    uint8_t fill;
    uint8_t last_variable;
    partial_value compared; /* the index that the carry bounds, with that bound as its count */
} evaluator;

/* An address in two parts, and the instruction that jumps to it. */
typedef struct partial_address {
    partial_value low;
    partial_value high;
    uint16_t jump;    /* 0 if the address is only stored */
    bool is_one_less; /* The jump is an RTS. */
} partial_address;

void evaluator_init(evaluator *self, uint16_t pc);

/* Runs an instruction whose flow is FLOW_NEXT. */
void evaluator_step(evaluator *self, const code_map *map, const instruction *at);

/* Whether the branch is known to go one way. If so, `taken` says which. */
bool evaluator_decides(const evaluator *self, const instruction *branch, bool *taken);
void evaluator_branch(evaluator *self, const instruction *branch, bool taken);

/* Enters a subroutine. With `is_link`, its return is part of the evaluation. */
void evaluator_call(evaluator *self, const instruction *call, bool is_link);

/* Passes over a call, which is taken to change only A and the flags. */
void evaluator_skip_call(evaluator *self, const instruction *call);

/* Runs RTS, RTI or JMP (pointer). True if it returned to a link; otherwise `to` is its target. */
bool evaluator_jump(evaluator *self, const code_map *map, const instruction *at,
                    partial_address *to);

/* What the evaluation has put at an address, or NULL. */
const partial_value *evaluator_cell(const evaluator *self, unsigned address);

void evaluator_set_cell(evaluator *self, const code_map *map, uint16_t address, uint8_t value);

/* Equal for two evaluators that know the same. */
uint32_t evaluator_hash(const evaluator *self);

static inline bool address_is_constant(const partial_address *address)
{
    return address->low.kind == VALUE_CONSTANT && address->high.kind == VALUE_CONSTANT;
}

static inline uint16_t constant_target(const partial_address *address)
{
    return (uint16_t)(address->low.number + address->high.number * 256 + address->is_one_less);
}

#endif
