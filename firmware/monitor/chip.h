/* The thin layer that each family supplies. It also serves the EDID, from its interrupt handler. */
#ifndef MONITOR_CHIP_H
#define MONITOR_CHIP_H

#include <stdbool.h>
#include <stdint.h>

typedef struct sync_reading {
    uint16_t h_rate; /* in 10 Hz; 0 without Hsync */
    uint16_t v_rate; /* in 0.01 Hz; 0 without Vsync, and 0xFFFF if it is faster than that */
    uint8_t flags;
} sync_reading;

enum { SYNC_H_POSITIVE = 0x01, SYNC_V_POSITIVE = 0x02, SYNC_COMPOSITE = 0x04 };

void chip_init(void);

/* Waits for the next 40 ms tick, which is long enough for any Vsync, and clears the watchdog. */
void chip_await_tick(void);

/* What has come in since the last call. */
void chip_read_sync(sync_reading *reading);
void chip_expect_composite(bool composite);

#endif
