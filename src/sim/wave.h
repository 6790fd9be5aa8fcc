/*
 * A periodic signal as a description: a train of pulses, whose edges are numbered from 0. Even
 * edges begin a pulse and odd ones end it.
 */
#ifndef SIM_WAVE_H
#define SIM_WAVE_H

#include "sim/serializer.h"

typedef struct wave {
    sim_clock clock;
    sim_time origin; /* of tick 0 */
    int64_t start;   /* the tick of edge 0 */
    int64_t period;  /* in ticks, as are width and pitch */
    int64_t width;   /* more than 0, and less than the distance to the next pulse */
    int64_t burst;   /* pulses in each period, `pitch` apart; 0 means a single one */
    int64_t pitch;
    /*
     * If not 0, there are no edges from this time on, and the source must set a new drive by then.
     * A video signal is described so, one band of like lines at a time, without a glitch where two
     * bands meet.
     */
    sim_time until;
} wave;

int64_t wave_edge_tick(const wave *self, int64_t edge);

/* NEVER for an edge that `until` cuts off. */
sim_time wave_edge_time(const wave *self, int64_t edge);

/* How many edges fall at or before `time`. */
int64_t wave_edges_by(const wave *self, sim_time time);

/* The least time that a pulse, or a gap, lasts. */
sim_time wave_shortest(const wave *self, bool pulse);

wave wave_delayed(wave self, sim_time delay);
void wave_serialize(wave *self, serializer *s);

#endif
