/* Gathers captured and simulated bits into bytes and acknowledges, and keeps those that differ. */
#ifndef HOST_COMPARISON_H
#define HOST_COMPARISON_H

#include "host/capture.h"

enum { MAX_DIFFERENCES = 50 };

typedef struct comparison {
    crtmcu_difference
        item; /* the byte or acknowledge under way, which may turn out not to differ */
    uint8_t address;
    int64_t transfers;
    int64_t acknowledges; /* the slave's, given or refused */
    int64_t bytes_read;
    int64_t difference_count;
    crtmcu_difference differences[MAX_DIFFERENCES];
} comparison;

void comparison_add(comparison *self, const bus_step *clock, crtmcu_time now, bool simulated);

/* Counts a byte that the end of the capture cut short. */
void comparison_finish(comparison *self);

#endif
