/*
 * Detects the polarity of a sync signal. Inferred: it is that of the shorter of the last two
 * levels, and changes once that has held for `debounce`, so that it ignores the Vsync in composite
 * sync.
 */
#ifndef PERIPH_SYNC_POLARITY_H
#define PERIPH_SYNC_POLARITY_H

#include "sim/net.h"

typedef struct polarity {
    bool positive;

    edge_listener input;
    bool shorter_level;
    int edges_seen; /* up to 3, which make two whole levels */
    event outlast;  /* the present level grows longer than the one before */
    event change;
    sim_time debounce;
    void (*changed)(void *owner);
    void *owner;
} polarity;

void polarity_init(polarity *self, sim *world, net *input, sim_time debounce,
                   void (*changed)(void *), void *owner);

/* Forgets the signal. It counts as `positive` says until pulses tell otherwise. */
void polarity_reset(polarity *self, bool positive);
void polarity_serialize(polarity *self, serializer *s);

#endif
