/* Gathers captured and simulated bits into bytes and acknowledges, and keeps those that differ. */
#ifndef HOST_COMPARISON_H
#define HOST_COMPARISON_H

#include "host/capture.h"

enum { MAX_DIFFERENCES = 50 };

typedef struct comparison {
    crtmcu_difference
        item; /* the byte or acknowledge under way, which may turn out not to differ */
    uint8_t address;
    bool is_ignored[128]; /* by 7-bit address */
    bool in_ignored_message;
    int64_t ignored_messages;
    int64_t ddc1_bytes;
    int64_t transfers;
    int64_t acknowledges; /* the slave's, given or refused */
    int64_t bytes_read;
    int64_t difference_count;
    crtmcu_difference differences[MAX_DIFFERENCES];
} comparison;

void comparison_add(comparison *self, const bus_step *clock, crtmcu_time now, bool simulated);

/* Counts and keeps the item if its two values differ. */
void comparison_keep(comparison *self, const crtmcu_difference *item);

/* Counts a byte that the end of the capture cut short. */
void comparison_finish(comparison *self);

#endif
