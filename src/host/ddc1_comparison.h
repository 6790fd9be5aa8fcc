/*
 * Compares a captured DDC1 stream with the simulated one. The stream repeats without end, and a
 * capture may begin anywhere in it. So the simulation gets further clocks after the captured ones,
 * until it has reached the place at which the capture's stream ended.
 */
#ifndef HOST_DDC1_COMPARISON_H
#define HOST_DDC1_COMPARISON_H

#include "host/comparison.h"

enum {
    DDC1_FRAME = 9, /* eight bits and a null bit, which is high */
    DDC1_BLOCK = 128,
    DDC1_ROUND = DDC1_FRAME * DDC1_BLOCK,
    DDC1_MAX_BITS = 64 * DDC1_ROUND
};

/* It begins zeroed. */
typedef struct ddc1_comparison {
    size_t captured_count;
    size_t simulated_count;
    bool is_aligned;
    size_t shift;       /* the simulated bit that belongs to the first captured one */
    size_t final_count; /* of simulated bits, once it is aligned */
    crtmcu_time shortest_period;
    crtmcu_time offset; /* from the capture's time to the machine's */
    crtmcu_time times[DDC1_MAX_BITS];
    bool captured[DDC1_MAX_BITS];
    bool simulated[DDC1_MAX_BITS + 3 * DDC1_ROUND];
} ddc1_comparison;

/* Each bit is the level of SDA just before a rise of Vsync. There may be DDC1_MAX_BITS of them. */
void ddc1_add_captured(ddc1_comparison *self, const bus_step *pulse, crtmcu_time now);
void ddc1_add_simulated(ddc1_comparison *self, bool level);

/* After the last captured bit, this gives the period of one more clock, or 0 if none is needed. */
crtmcu_time ddc1_next_period(ddc1_comparison *self);

/* Adds the bytes to `to`, once ddc1_next_period() has given 0. */
void ddc1_compare(const ddc1_comparison *self, comparison *to);

#endif
