/* Halves a frequency: the output begins low and turns over at each rising edge (inferred). */
#ifndef PERIPH_SYNC_DIVIDER_H
#define PERIPH_SYNC_DIVIDER_H

#include "sim/net.h"

typedef struct divider {
    tap input;
    net output;
    driver driver;
    int64_t zero; /* the input's count of rises at the start */
} divider;

void divider_init(divider *self, sim *world);

/* NULL stops it. */
void divider_select(divider *self, net *input);

#endif
