/* Counts the rising edges of a net, and reports each wrap to 0. */
#ifndef PERIPH_SYNC_PULSE_COUNTER_H
#define PERIPH_SYNC_PULSE_COUNTER_H

#include "sim/net.h"

typedef struct pulse_counter {
    edge_listener input;
    event wrap_is_near;
    int64_t modulus;
    int64_t zero; /* the net's count of rises when this count was 0 */
    void (*wrapped)(void *owner);
    void *owner;
} pulse_counter;

void pulse_counter_init(pulse_counter *self, sim *world, net *input, int64_t modulus,
                        void (*wrapped)(void *), void *owner);

/* Keeps the count. */
void pulse_counter_select(pulse_counter *self, net *input);

/* Gives the count, and begins again from 0. */
int64_t pulse_counter_take(pulse_counter *self);

/* Both of the nets that it may count must be serialized first. */
void pulse_counter_serialize(pulse_counter *self, serializer *s, net *input, net *other_input);

#endif
