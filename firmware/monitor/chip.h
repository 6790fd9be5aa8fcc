/* The thin layer that each family supplies. It also serves DDC, from its interrupt handler. */
#ifndef MONITOR_CHIP_H
#define MONITOR_CHIP_H

#include <stdbool.h>
#include <stdint.h>

typedef struct sync_reading {
    uint16_t h_rate; /* in 10 Hz; 0 without Hsync */
    uint16_t v_rate; /* in 0.01 Hz; 0 without Vsync */
    uint8_t flags;
} sync_reading;

enum { SYNC_H_POSITIVE = 0x01, SYNC_V_POSITIVE = 0x02, SYNC_COMPOSITE = 0x04 };

/* For an h_rate that overflows the counter, and a v_rate that overflows 16 bits. */
#define H_TOO_FAST 0xFFFFU
#define V_TOO_FAST 0xFFFFU

/* Counts up every 10 ms. */
extern volatile uint8_t ticks;

void chip_init(void);
void chip_clear_watchdog(void);

/* Call it once a tick. It returns true, every 40 ms or so, when it has a new reading. */
bool chip_read_sync(sync_reading *reading);
void chip_expect_composite(bool composite);

/* Puts the chip's own sync on its outputs, with its test pattern if it has one. */
void chip_burn_in(bool on);

/* The levels of three neighbouring pins. All are high in reset, which is the safe state. */
enum { LINE_LED_OFF = 0x01, LINE_DEGAUSS_OFF = 0x02, LINE_MUTE = 0x04, ALL_LINES = 0x07 };
void chip_set_lines(uint8_t levels);

/* These convert a count of lines in 32.768 ms, and a count of 8 µs steps in a field. */
uint16_t h_rate_of(uint16_t lines);
uint16_t v_rate_of(uint16_t steps);

/* Reads a 16-bit latch, which may change between its two bytes. */
uint16_t read_latch(const volatile uint8_t *low);

#endif
