/*
 * What the engines keep beside the processor's state. All of it is a cache or a working value that
 * no result depends on, so snapshots hold none of it. A new engine adds one member to cpu_engines.
 */
#ifndef CPU_ENGINE_STATE_H
#define CPU_ENGINE_STATE_H

#include "cpu/idle/state.h"
#include "cpu/interp/state.h"
#include "sim/sim.h"

/* How the CPU stands to the rest of the machine. Every engine reads it, and engines.h keeps it. */
typedef struct engine_sync {
    bool trace_all;      /* Someone must see every cycle, so only the exact engine may run. */
    sim_time event_time; /* of the next event, as of the last cpu_find_next_event() */
    int64_t event_cycle; /* the first cycle that begins at or after it */

    /* While this is after cpu.cycle, cpu_fire_event_early() has run the machine ahead to it. */
    int64_t synced_cycle;
} engine_sync;

/* How much each shortcut has done, so that a test can tell that it was taken. */
typedef struct engine_counters {
    int64_t fast_cycles; /* with those of direct accesses */
    int64_t direct_accesses;
    int64_t skipped_cycles;
} engine_counters;

typedef struct cpu_engines {
    engine_sync sync;
    engine_counters counters;
    exact_state exact; /* Each of these three belongs to its engine's files alone. */
    idle_state idle;
    fast_state fast;
} cpu_engines;

#endif
