/*
 * What the engines keep beside the processor's state. All of it is a cache or a working value that
 * no result depends on, so snapshots hold none of it. A new engine adds one member to cpu_engines.
 */
#ifndef CPU_ENGINE_STATE_H
#define CPU_ENGINE_STATE_H

#include "cpu/counting/state.h"
#include "cpu/idle/state.h"
#include "cpu/interp/state.h"
#include "cpu/native/state.h"
#include "sim/sim.h"

/* How the CPU stands to the rest of the machine. Every engine reads it, and engines.h keeps it. */
typedef struct engine_sync {
    bool trace_all;      /* Someone must see every cycle, so only the exact engine may run. */
    sim_time event_time; /* of the next event, as of the last cpu_find_next_event() */
    int64_t event_cycle; /* the first cycle that begins at or after it */

    /* While this is after cpu.cycle, cpu_fire_event_early() has run the machine ahead to it. */
    int64_t synced_cycle;
} engine_sync;

enum { CACHED_REGISTERS = 64 };

/* What is known of the chip's registers, by address. registers.h has the rules. */
typedef struct register_cache {
    bool known;    /* Some read is steady, or a write is deferrable. */
    uint64_t seen; /* a bit for each register that has been read since the machine last changed */

    int64_t steady_until[CACHED_REGISTERS]; /* A read before this cycle gives `values`. */
    uint8_t values[CACHED_REGISTERS];
    uint8_t steady[CACHED_REGISTERS]; /* the addresses at which `steady_until` is not 0 */
    int steady_count;

    int16_t deferrable[CACHED_REGISTERS]; /* the value whose write can wait, or -1 */
    cpu_access write;                     /* the one write that is deferrable */
    int64_t deferred_cycle;               /* of its last repetition; -1 if that has been made */
} register_cache;

/* How much each shortcut has done, so that a test can tell that it was taken. */
typedef struct engine_counters {
    int64_t fast_cycles; /* with those of direct accesses */
    int64_t direct_accesses;
    int64_t fast_interrupts;
    int64_t steady_reads;    /* promises that the chip has given */
    int64_t deferred_writes; /* that were made later */
    int64_t skipped_cycles;  /* in idle loops */
    int64_t counted_cycles;  /* in loops that only count */
    int64_t nested_skips;    /* of such loops that hold others */
    int64_t native_cycles;
    int64_t translations;
} engine_counters;

typedef struct cpu_engines {
    engine_sync sync;
    engine_counters counters;
    register_cache registers;
    exact_state exact; /* Each of these belongs to its engine's files alone. */
    idle_state idle;
    counting_state counting;
    native_state native;
    fast_state fast;
} cpu_engines;

#endif
