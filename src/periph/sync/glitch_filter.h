/* Passes a level on once it has lasted `delay`, so that shorter pulses vanish. */
#ifndef PERIPH_SYNC_GLITCH_FILTER_H
#define PERIPH_SYNC_GLITCH_FILTER_H

#include "sim/net.h"

typedef struct glitch_filter {
    edge_listener input;
    net output;
    driver driver;
    event accept;
    sim_time delay;
    bool accepted; /* the level, while awake */
    /* May be NULL. It hears of each pulse that vanishes; the filter never sleeps through one. */
    void (*swallowed)(void *owner);
    void *owner;
} glitch_filter;

/* Where two filters pass an edge in the same instant, the one made first does so first. */
void glitch_filter_init(glitch_filter *self, sim *world, net *input, sim_time delay);
void glitch_filter_serialize(glitch_filter *self, serializer *s);

#endif
