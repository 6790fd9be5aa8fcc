/* The private state of the idle engine, which idle.h describes. */
#ifndef CPU_IDLE_STATE_H
#define CPU_IDLE_STATE_H

#include "cpu/step.h"

/* The low memory, which holds all of a chip's RAM. */
enum { IDLE_RAM_COPY_SIZE = 0x280 };

enum { ITERATION_MAX_CELLS = 40, ITERATION_MAX_ACCESSES = 8, ITERATION_MAX_STATES = 12 };

/* An access to a register of the chip. */
typedef struct iteration_access {
    cpu_access access;
    uint8_t bits; /* of a value that is read: those that the loop depends on */
    int cycle;    /* from the start of the iteration */
} iteration_access;

/* The CPU before one of its steps. */
typedef struct iteration_state {
    uint16_t pc;
    uint8_t a;
    uint8_t x;
    uint8_t y;
    uint8_t s;
    uint8_t p;
    uint8_t cycle;
} iteration_state;

/* The record of one pass through a loop. */
typedef struct iteration {
    int cycles;
    int steps;
    bool is_unusable; /* It hit an observer's trap, or the record is incomplete or out of date. */
    bool only_reads;  /* It only reads memory and leaves I alone, and `states` has every step. */
    bool unmasks;     /* I is clear at some time. */
    bool keeps_other_bits; /* Bits outside `bits` stay in A or P, so the last pass must be real. */
    iteration_state states[ITERATION_MAX_STATES];
    int cell_count;
    uint16_t cells[ITERATION_MAX_CELLS]; /* all the RAM that it touches */
    uint8_t values[ITERATION_MAX_CELLS]; /* what those hold as it begins */
    uint8_t traps[ITERATION_MAX_CELLS];  /* the traps that it would hit there */
    int access_count;
    iteration_access accesses[ITERATION_MAX_ACCESSES];
} iteration;

typedef struct idle_state {
    bool has_loop;
    iteration loop; /* the idle loop that was found last */
    int mismatches; /* visits in a row to a mark at which `loop` could not be skipped */

    int64_t next_check; /* the cycle at which idle_check() is due */
    bool has_ram_copy;
    int64_t backoff; /* the cycles from a recording that finds nothing to the next check */
    int misses;      /* recordings in a row that began at a mark and found nothing */

    /* The recording under way. */
    int steps_left; /* 0 if there is none */
    bool began_at_mark;
    bool seeks_top; /* The iteration begins anew at the first jump backwards. */
    int visits;     /* to the candidate's first instruction */
    iteration candidate;

    uint8_t ram_copy[IDLE_RAM_COPY_SIZE];
} idle_state;

#endif
