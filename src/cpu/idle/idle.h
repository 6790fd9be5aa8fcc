/*
 * Skips loops that provably change nothing until the next event.
 *
 * Now and then it follows the exact engine from wherever the CPU is. If the CPU comes back there
 * with the same registers and memory, that lap is the proof, and its place is marked so that the
 * fast engine stops there. Whenever the CPU is there with all that the lap depended on the same,
 * and the chip vouches for the lap's register accesses, every lap up to the next event will go the
 * same way, and they are skipped. idle_lap.c finds the laps, and idle.c skips them.
 */
#ifndef CPU_IDLE_IDLE_H
#define CPU_IDLE_IDLE_H

#include "cpu/step.h"

/* An exact step costs about as much as this many fast cycles, so polling is tried sooner. */
enum { IDLE_STEP_COST = 64 };

/* The low memory, with all of a chip's RAM. */
enum { IDLE_PICTURE_SIZE = 0x280 };

enum { LAP_MAX_CELLS = 40, LAP_MAX_ACCESSES = 8, LAP_MAX_STATES = 12 };

typedef struct lap_access {
    cpu_access access;
    uint8_t bits; /* those that the loop heeds */
    int cycle;
} lap_access;

/* The CPU before a step. */
typedef struct lap_state {
    uint16_t pc;
    uint8_t a;
    uint8_t x;
    uint8_t y;
    uint8_t s;
    uint8_t p;
    uint8_t cycle;
} lap_state;

typedef struct lap {
    int cycles;
    int steps;
    bool is_spoilt;
    bool only_reads;       /* memory, leaves I alone, and has all its states here */
    bool unmasks;          /* I is clear at some time */
    bool keeps_other_bits; /* than it heeds, which a last real lap must then refresh */
    lap_state states[LAP_MAX_STATES];
    int cell_count;
    uint16_t cells[LAP_MAX_CELLS]; /* all the RAM that it touches */
    uint8_t values[LAP_MAX_CELLS]; /* as it begins */
    uint8_t traps[LAP_MAX_CELLS];  /* those that it would meet there */
    int access_count;
    lap_access accesses[LAP_MAX_ACCESSES];
} lap;

typedef struct idle_finder {
    bool has_proof;
    lap proof;
    int mismatches; /* visits in a row to a mark for which the proof did not hold */

    int64_t next_look; /* the cycle at which to call idle_look() */
    bool has_picture;
    uint8_t picture[IDLE_PICTURE_SIZE];
    int64_t patience; /* the cycles from a try that fails to the next look */
    int misses;       /* tries in a row that began at a mark and found nothing */

    /* The present try, during which the fast engine must wait. */
    int steps_left; /* 0 if there is none */
    bool began_at_mark;
    bool seeks_top; /* the lap is to begin anew at the first jump back */
    int visits;
    lap trial;
} idle_finder;

struct cpu;

/* The time may have changed. */
void idle_start_over(struct cpu *core);

/* Begins a try if low memory has stayed the same for a moment. Busy code seldom gets that far. */
void idle_look(struct cpu *core);
void idle_begin_try(struct cpu *core, bool at_mark);

/* After each exact step of a try. */
void idle_follow(struct cpu *core);

/*
 * At a mark, with no interrupt on its way. Gives whether it has moved the CPU on, which it does no
 * further than `end`. It may leave cpu.met ahead.
 */
bool idle_skip(struct cpu *core, int64_t end);

/* Between the two files. Whether the CPU and memory are as the lap begins. */
bool lap_begins_here(const lap *self, const struct cpu *core);

#endif
