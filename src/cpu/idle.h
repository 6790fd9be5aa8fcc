/*
 * Skips loops that provably change nothing until the next event.
 *
 * Now and then it follows the exact engine from wherever the CPU is. If the CPU comes back there
 * with the same registers and memory, and the chip vouches that each register access of that lap
 * would go the same way again, then so will every lap up to the next event, and they are skipped.
 * The place is marked, so that the fast engine stops there the next time.
 */
#ifndef CPU_IDLE_H
#define CPU_IDLE_H

#include "cpu/step.h"

/* With the next event any nearer, a try is not worth its cost. */
enum { IDLE_LEAST_CYCLES = 128 };

/* An exact step costs about as much as this many fast cycles, so polling is tried sooner. */
enum { IDLE_STEP_COST = 64 };

enum { IDLE_MOST_CELLS = 16, IDLE_MOST_ACCESSES = 8 };

typedef struct idle_access {
    cpu_access access;
    uint8_t bits; /* those that the loop heeds */
} idle_access;

typedef struct idle_finder {
    int64_t next_look; /* the cycle at which to try without a mark */
    int64_t patience;  /* the cycles from such a try to the next */
    int lap_steps;     /* of the last loop that was found */
    int misses;        /* tries in a row that began at a mark and found nothing */

    /* The present try. */
    int steps_left; /* 0 if there is none */
    bool began_at_mark;
    bool has_found;
    int visits;
    int crowded_laps; /* in a row, with no room to skip */

    /* Its present lap. */
    uint16_t pc;
    uint8_t registers[5];
    int64_t began;
    int steps;
    bool is_spoilt;
    bool unmasks; /* I was clear at some time */
    int cell_count;
    uint16_t cells[IDLE_MOST_CELLS]; /* all that the loop is known to write */
    uint8_t values[IDLE_MOST_CELLS]; /* as the lap began */
    int access_count;
    idle_access accesses[IDLE_MOST_ACCESSES];
} idle_finder;

struct cpu;

/* Anything may have changed. */
void idle_start_over(struct cpu *core);

/* Begins a try, during which the fast engine must wait, and each exact step is followed. */
void idle_begin(struct cpu *core, bool at_mark);
void idle_follow(struct cpu *core);

/* Back at `pc`, with no interrupt on its way. Gives whether it skipped laps, up to `limit`. */
bool idle_skip(struct cpu *core, int64_t limit);

#endif
