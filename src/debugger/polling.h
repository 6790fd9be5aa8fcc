/* An observer that finds which bits of which register or variable each branch depends on. */
#ifndef DEBUGGER_POLLING_H
#define DEBUGGER_POLLING_H

#include "chip/chip.h"

enum { POLLING_RAM_SIZE = 0x400, MAX_BRANCH_SITES = 1024 };

/* The read that a value comes from. */
typedef struct value_source {
    uint64_t
        bits; /* For each bit of the value, a byte with the bits of the read that it is from. */
    uint16_t address;
    uint16_t pc;
    uint8_t value;
    bool is_register;
} value_source;

typedef struct flag_source {
    value_source read;
    uint8_t mask;   /* the bits of the read that decide the flag; 0 if none does */
    uint8_t tested; /* the byte that the instruction looked at, wherever that came from */
    uint8_t tested_mask;
} flag_source;

typedef struct branch_site {
    uint16_t pc;
    bool is_in_handler;
    unsigned ways[2]; /* how often it was not taken, and taken */
    flag_source source;
} branch_site;

typedef struct polled_cell {
    value_source source;
    uint16_t handler_pc; /* the last instruction of a handler that changed it, or 0 */
    bool is_changed_by_loop;
    uint8_t value;
} polled_cell;

/* "The loop" is all that runs outside interrupt handlers. */
typedef struct polling {
    chip *chip;
    cpu_observer observer;
    value_source registers[3]; /* A, X and Y */
    flag_source flags[8];      /* by bit of P */
    flag_source interrupted_flags[8];
    polled_cell cells[POLLING_RAM_SIZE];
    int handler_depth;
    bool was_reset;

    branch_site sites[MAX_BRANCH_SITES];
    size_t site_count;
    uint16_t site_numbers[CPU_ADDRESSES]; /* from 1 */
    uint32_t last_runs[CPU_ADDRESSES];    /* the loop's step at which each instruction last ran */
    uint32_t steps;                       /* of the loop */
    unsigned instructions;                /* distinct ones of the loop */
    uint16_t first_pc;
    unsigned interrupts;
} polling;

/* `self` must be zeroed. It stays attached until the chip is freed. */
void polling_attach(polling *self, chip *observed);

#endif
