/*
 * Novatek's pair of sync counters (§13.1 of each datasheet). V counts steps of 8 µs between
 * Vsyncs; H counts lines between Vsyncs, or in a fixed interval. Inferred: after an overflow a
 * counter runs on from 0, and its latch keeps the last value.
 */
#ifndef PERIPH_SYNC_COUNTERS_H
#define PERIPH_SYNC_COUNTERS_H

#include "periph/sync/processor.h"
#include "periph/timer.h"

enum { SYNC_H_COUNTS = 1 << 12 };

/* Inferred: the AC tables have Hsync up to 7 µs wide, and Vsync from 8 µs. */
#define NOVATEK_SEPARATOR                                                                          \
    {                                                                                              \
        .longest_hsync = 7500 * NANOSECOND, .widening = 9 * MICROSECOND,                           \
        .inserted_width = 2 * MICROSECOND, .output_delay = 20 * NANOSECOND,                        \
        .tolerance = 1 * MICROSECOND,                                                              \
    }

typedef struct sync_counters {
    uint16_t hcnt;
    uint16_t vcnt;
    bool h_overflow;
    bool v_overflow;

    pulse_counter *h_counter;
    timer h_interval;
    timer v_counter;
    /* Both may be NULL. */
    void (*hcnt_latched)(void *owner, int difference);
    void (*overflowed)(void *owner);
    void *owner;
} sync_counters;

/* Set the callbacks afterwards. */
void sync_counters_init(sync_counters *self, sim *world, sim_clock nominal_ns,
                        pulse_counter *h_counter, int v_bits);
void sync_counters_reset(sync_counters *self);

/* A multiple of 8.192 ms, or 0 for Vsync. Inferred: another interval starts the count afresh. */
void sync_counters_set_interval(sync_counters *self, sim_time interval);

/* From the sync processor's client. */
void sync_counters_vsync(sync_counters *self);
void sync_counters_h_overflows(sync_counters *self);
void sync_counters_serialize(sync_counters *self, serializer *s);

#endif
