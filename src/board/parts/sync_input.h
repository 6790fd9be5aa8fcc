/*
 * One sync input of a deflection processor: it follows the period and the polarity on a net, and
 * finds Vsync within composite sync. Its state changes only when the signal does, so it sleeps on a
 * steady wave. The thresholds are inferred.
 */
#ifndef BOARD_PARTS_SYNC_INPUT_H
#define BOARD_PARTS_SYNC_INPUT_H

#include "sim/net.h"

typedef struct pulse_train {
    sim_time period; /* This is 0 until there is a steady one. */
    sim_time since;  /* The period has stayed within 1% from this time on. */
} pulse_train;

typedef struct sync_input {
    edge_listener listener;
    sim_time timeout; /* The signal counts as gone after this long without an edge. */
    pulse_train pulses;
    bool is_positive;
    int64_t edges_before; /* This is the net's count when the "seen" flags were cleared. */

    /* Pulses that last over half a period are the Vsync of a composite signal. */
    bool in_vsync;
    bool has_seen_vsync;
    sim_time vsync_began;
    pulse_train vsync;
} sync_input;

void sync_input_init(sync_input *self, net *source, sim_time timeout);

/* These give the period and its age. Both are zero if the pulses have stopped. */
pulse_train sync_input_pulses(const sync_input *self);
pulse_train sync_input_extracted_vsync(const sync_input *self, sim_time timeout);

/* This is when the last pulse began. */
sim_time sync_input_leading_edge(const sync_input *self);

/* Whether a whole pulse has come since the flags were cleared. */
bool sync_input_has_seen_pulse(const sync_input *self);
void sync_input_clear_flags(sync_input *self);

void sync_input_serialize(sync_input *self, serializer *s);

#endif
