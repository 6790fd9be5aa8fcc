/* What waiting.c learns from running a copy of the machine, and the judgement of it. */
#ifndef DEBUGGER_INQUIRY_H
#define DEBUGGER_INQUIRY_H

#include "debugger/bus_traffic.h"
#include "debugger/polling.h"
#include "debugger/waiting.h"

typedef struct inquiry {
    const crtmcu *original;
    crtmcu *copy;
    polling loop;
    crtmcu_traffic traffic;
    int64_t sync_edges[2]; /* of Hsync and Vsync, as the copy began */
    found_wait *found;
    bool is_idle; /* What was found is only a wait for the next tick. */
} inquiry;

/* Call this before the copy runs. */
void inquiry_begin(inquiry *self);

/* Fills in `found` if the copy waits. Its loop must have come round since the cycle `half_way`. */
bool inquiry_judge(inquiry *self, int64_t half_way);

/* Whether the loop may be one that polls between long delays. */
bool inquiry_needs_longer_look(const inquiry *self);

/* After many ticks, this replaces or extends a wait that `is_idle` with what the ticks poll. */
void inquiry_judge_idle_loop(inquiry *self);

#endif
