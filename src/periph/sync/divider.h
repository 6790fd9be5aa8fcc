/* Halves a frequency: the output begins low and toggles at each edge of one kind. */
#ifndef PERIPH_SYNC_DIVIDER_H
#define PERIPH_SYNC_DIVIDER_H

#include "sim/net.h"

typedef struct divider {
    edge_listener input;
    net output;
    driver driver;
    bool on_level; /* true to toggle on rising edges */
    int64_t zero;  /* the input's count of them at the start */
} divider;

void divider_init(divider *self, sim *world, bool on_level);

/* NULL stops it. */
void divider_select(divider *self, net *input);
void divider_serialize(divider *self, serializer *s, net *input);

#endif
