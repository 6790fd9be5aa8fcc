/*
 * Dynamic taint analysis: for each register, flag and byte of RAM, the ROM bytes from which its
 * value was worked out. Each branch is recorded with the origins of its flag, and the way it went.
 */
#ifndef EXPLORE_ORIGINS_H
#define EXPLORE_ORIGINS_H

#include "explore/results.h"

enum { MAX_ORIGINS = 10, SHADOWED_RAM = 0x400, DECISION_SLOTS = 1 << 13 };

/* The newest come first, and a 0 ends the list. */
typedef struct origins {
    uint16_t addresses[MAX_ORIGINS];
} origins;

typedef struct origin_shadow {
    origins a;
    origins x;
    origins y;
    origins carry;
    origins sign_and_zero;
    origins ram[SHADOWED_RAM];

    /* A byte crosses the bus bit by bit, so what passes through the EEPROM is known by its value.
     */
    origins loaded[256]; /* of the last load of each value that came from data in the ROM */
    origins stored[256]; /* of all the bytes of each value that were written to the EEPROM */
} origin_shadow;

/* A branch with one set of origins. A loop over a table makes one for each entry. */
typedef struct decision {
    uint16_t pc; /* 0 in an empty slot */
    origins from;
    origins before; /* those of the two branches before it, which may have tested a high byte */
    origins recent_data;    /* the bytes of the ROM that were last read as data */
    int64_t first_cycle[2]; /* by whether it was taken; 0 if it never went that way */
} decision;

typedef struct decision_table {
    decision slots[DECISION_SLOTS];
    int count;
} decision_table;

typedef struct rom_reader {
    uint32_t count;
    uint16_t first;
    uint16_t last;
    sim_time ended;
} rom_reader;

typedef struct origin_tracker {
    bench *bench;
    cpu_observer observer;
    origin_shadow shadow;
    origins last_branches[2];
    origins recent_data;
    unsigned memory_bytes;         /* as the bench's traffic last counted them */
    int bytes_to_claim;            /* how many more stores may be of the byte that was read */
    decision_table *decisions;     /* may be NULL */
    code_set bytes_read;           /* of the ROM, as operands or as data */
    rom_reader readers[CODE_SIZE]; /* by instruction */
} origin_tracker;

/* While it is attached, the bench runs many times slower, and its time costs more. */
void origins_attach(origin_tracker *self, bench *on);
void origins_detach(origin_tracker *self);

/* The slot that has the same branch and origins, or else an empty one. */
const decision *decision_like(const decision_table *table, const decision *wanted);

/* An instruction that has read a long stretch of the ROM, as a checksum does. */
rom_scan origins_find_scan(const origin_tracker *self);

#endif
