/*
 * An observer that finds which bits of which register or variable each branch depends on.
 *
 * Following a step costs as much as a hundred under the shortcuts. So it follows only the first few
 * runs of each instruction, and short samples that tell where the time goes.
 */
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
    uint16_t successors[2]; /* if it is not taken, and if it is */
    unsigned ways[2];       /* how often it was seen to go to each */
    unsigned samples;       /* how often it ran within a sample */
    int64_t first_cycle;
    int64_t third_cycle; /* of its third run */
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
    int64_t next_cycle; /* A step that begins later comes after some that were not followed. */
    int sample_steps_left;
    uint8_t runs[CPU_ADDRESSES]; /* how often each instruction has been followed, up to a limit */

    branch_site sites[MAX_BRANCH_SITES];
    size_t site_count;
    uint16_t site_numbers[CPU_ADDRESSES]; /* from 1 */
    bool is_in_loop[CPU_ADDRESSES];
    unsigned instructions; /* distinct ones of the loop */
    unsigned samples;      /* the loop's steps within samples */
    uint16_t first_pc;
    int64_t first_pc_cycle; /* when it was last seen to run */
    unsigned interrupts;
} polling;

/* `self` must be zeroed. It stays attached until the chip is freed. */
void polling_attach(polling *self, chip *observed);

/* Follows the next few dozen steps, and the next run of the loop's first instruction. */
void polling_take_sample(polling *self);

#endif
