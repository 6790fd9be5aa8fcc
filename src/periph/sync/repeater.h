/* A push-pull output that follows a chosen net without delay, inverted or not. */
#ifndef PERIPH_SYNC_REPEATER_H
#define PERIPH_SYNC_REPEATER_H

#include "sim/net.h"

typedef struct repeater {
    edge_listener input;
    driver output;
    bool inverts;
} repeater;

/* The output begins disconnected. */
void repeater_init(repeater *self, net *pin);

/* With no source the output stays as it is. */
void repeater_select(repeater *self, net *source, bool inverts);
void repeater_serialize(repeater *self, serializer *s, net *const *sources, int count);

#endif
