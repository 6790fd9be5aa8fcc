/*
 * A region is a graph of instructions in ROM, in the order in which their code is laid out.
 *
 * Calls are inlined, so an address has a node for each chain of calls that leads to it. The chain
 * only predicts where RTS goes, and RTS checks that, so any of those nodes can be an entry point.
 *
 * Cycles are counted down in a host register, but not by each instruction. At a node, the register
 * is too high by the constant `owed`, and only an edge on which the constants disagree changes it.
 *
 * The time is checked only now and then. Where too little is left, the code goes on in the careful
 * twins: a second copy of the nodes that checks before each instruction, and keeps all flags exact.
 * So it can run up to an event, and be entered anywhere, as after RTI.
 */
#ifndef CPU_NATIVE_REGION_H
#define CPU_NATIVE_REGION_H

#include "cpu/cpu.h"

/* Each instruction has at most two successors, and those that do not fit become exits.
 * Each node has its twin. */
enum { REGION_MAX_INSTRUCTIONS = 768, REGION_MAX_NODES = 2 * (2 * REGION_MAX_INSTRUCTIONS + 1) };

/* So many cells of the zero page have a copy in a host register. Stores write both. */
enum { REGION_PINS = 4 };

enum { NO_NODE = -1, REGION_BUCKETS = 1024 };

typedef struct region_edge {
    int to;     /* a node's index, or NO_NODE */
    int cycles; /* to subtract from the countdown; a branch does so for `taken` before it decides */
} region_edge;

typedef struct region_node {
    const opcode_info *op; /* NULL if the region is left here */
    uint16_t pc;
    uint16_t operand; /* for a branch, its target */
    int call;         /* the node of the JSR that led here, or NO_NODE */
    int next_in_bucket;
    region_edge next;
    region_edge taken;

    int owed;
    int needs;        /* the most cycles that can pass from here to the next check of the time */
    bool checks_time; /* The code goes to the careful twin, or leaves, unless `needs` are left. */
    bool is_careful;
    int twin;
    bool is_label; /* An edge comes here from another node than the one before. */
    bool has_owed;
    int predicated;     /* This branch is not made, but undoes so many nodes if it is taken. */
    bool is_predicated; /* It is one of those. */
    uint8_t live_flags; /* those that an instruction or an exit may read afterwards */

    /* Traps that are not tested at run time are known to be absent. */
    bool tests_idle_mark;
    bool calls_chip;       /* The operand is a register, or the instruction writes outside RAM. */
    uint8_t operand_traps; /* to test at the operand's own cell, or at both of a pointer's */
    uint8_t data_traps;    /* to test at an address that is worked out at run time */
    int safe_indexes;      /* An index below this meets no trap, and stays within the page. */

    /* The back end fills these in. */
    uint32_t code; /* an offset in the cache's code */
    bool is_entry; /* The code assumes nothing about what ran before it. */
} region_node;

typedef struct region {
    int count;
    int instructions_left;
    uint8_t pins[REGION_PINS];
    bool stack_meets_pins; /* A mirror lets a push change a pinned cell. */
    int buckets[REGION_BUCKETS];
    region_node nodes[REGION_MAX_NODES];
} region;

/* Whether the instruction at `pc` can be part of a region. */
bool region_can_hold(const cpu *core, uint16_t pc);

/* Builds the region that begins at the CPU's PC, and notes in the cache what it relies on. */
void region_build(region *self, cpu *core, int max_instructions);

/* Gives an index, or NO_NODE. */
int region_find_node(const region *self, uint16_t pc, int call);

/* These two, from tuning.c, make choices that only bear on speed. */
void region_choose_pins(region *self, const cpu *core);
void region_choose_predication(region *self, int index);

static inline bool node_has_pointer(const region_node *node)
{
    return node->op->mode == INDIRECT || node->op->mode == INDIRECT_Y;
}

/* A pointer's high byte comes from the page of its low byte, also in JMP ($xxFF). */
static inline uint16_t node_pointer_high(const region_node *node)
{
    return (uint16_t)((node->operand & 0xFF00) | (uint8_t)(node->operand + 1));
}

#endif
