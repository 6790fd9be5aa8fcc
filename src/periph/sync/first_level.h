/*
 * Tells the first level of a sync input that has no pull-up from an edge. An open pin reads 0 here,
 * but has no level on a real chip. Inferred: neither the level that it has at power-on, nor the one
 * that a train of pulses brings to an open pin, is a pulse.
 */
#ifndef PERIPH_SYNC_FIRST_LEVEL_H
#define PERIPH_SYNC_FIRST_LEVEL_H

#include "sim/net.h"

typedef struct first_level {
    net *pin;
    net_observer observer;
    bool is_open;
    sim_time came_at;
} first_level;

void first_level_init(first_level *self, net *pin);
void first_level_serialize(first_level *self, serializer *s);

/* Ask this after the instant of the edge, as a listener behind the glitch filter does. */
static inline bool first_level_made_last_edge(const first_level *self)
{
    return net_edge_time(self->pin, 0) == self->came_at;
}

#endif
