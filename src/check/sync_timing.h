/*
 * Checks the timing of one sync input. A signal is checked once two periods in a row are alike, and
 * not again until it changes. The odd pulses of a mode change, or of Vsync in composite sync, are
 * therefore never checked.
 */
#ifndef CHECK_SYNC_TIMING_H
#define CHECK_SYNC_TIMING_H

#include "check/list.h"

typedef struct sync_timing {
    finding_list *list;
    const sync_limits *limits;
    bool is_hsync;
    int pin;
    edge_listener listener;

    bool composite; /* as the firmware has set the chip */
    sim_time pulse; /* of the signal that was last judged */
    sim_time gap;
} sync_timing;

/* It checks nothing until its listener is moved to the pin. */
void sync_timing_init(sync_timing *self, finding_list *list, bool is_hsync);
void sync_timing_set_composite(sync_timing *self, bool composite);
void sync_timing_serialize(sync_timing *self, serializer *s);

#endif
