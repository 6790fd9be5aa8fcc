/* Gathers captured and simulated bits into bytes and acknowledges, and keeps those that differ. */
#ifndef APP_REPLAY_COMPARISON_H
#define APP_REPLAY_COMPARISON_H

#include "replay/capture.h"

enum { DIFFERENCES_KEPT = 50 };

/* A byte or an acknowledge. */
typedef struct bus_item {
    bit_role role;
    bus_place place;
    crtmcu_time time;         /* of its first rise of SCL, in the capture */
    crtmcu_time machine_time; /* of the same */
    uint8_t address;          /* the message's first byte, or as much as there is of it */
    unsigned bits;            /* under 8 for a byte that was cut short */
    uint8_t captured;         /* the first bit is bit 7 */
    uint8_t simulated;
} bus_item;

typedef struct comparison {
    bus_item item; /* the one under way */
    uint8_t address;
    int64_t transfers;
    int64_t acknowledges; /* the slave's, given or refused */
    int64_t bytes_read;
    int64_t difference_count;
    bus_item differences[DIFFERENCES_KEPT];
} comparison;

void comparison_add(comparison *self, const bus_step *clock, crtmcu_time now, bool simulated);

/* Counts a byte that the end of the capture cut short. */
void comparison_finish(comparison *self);

static inline bool is_acknowledge(bit_role role)
{
    return role == ROLE_ADDRESS_ACK || role == ROLE_WRITE_ACK || role == ROLE_READ_ACK;
}

#endif
