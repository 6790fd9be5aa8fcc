/*
 * §13: the sync processor.
 *
 *   HSYNCI -+- filter -+- polarity                 VSYNCI -+- filter -+- polarity
 *           |          +- H counter                        |          +- V counter, INTV, DDC1
 *           |          +- separator (composite)            |
 *           +- HSYNCO                                      +- VSYNCO
 *
 * With composite sync the separator feeds the counters and outputs. Free run takes over the outputs
 * alone (inferred).
 */
#ifndef CHIP_NT6862_SYNC_H
#define CHIP_NT6862_SYNC_H

#include "chip/nt6862/interrupts.h"
#include "periph/sync/divider.h"
#include "periph/sync/free_run.h"
#include "periph/sync/polarity.h"
#include "periph/sync/pulse_counter.h"
#include "periph/sync/repeater.h"
#include "periph/sync/separator.h"
#include "periph/timer.h"

typedef struct nt6862_sync {
    chip *chip;
    nt6862_interrupts *interrupts;
    void (*ddc1_clock)(chip *owner);

    glitch_filter h_filter;
    glitch_filter v_filter;
    polarity h_polarity;
    polarity v_polarity;
    separator separator;
    tap vsync;

    pulse_counter h_counter;
    timer h_interval;
    timer v_counter;
    uint16_t hcnt;
    uint16_t vcnt;
    bool h_overflow;
    bool v_overflow;

    free_run free_run;
    divider half;
    repeater hsynco;
    repeater vsynco;
    repeater halfo;
} nt6862_sync;

void nt6862_sync_init(nt6862_sync *self, chip *owner, nt6862_interrupts *interrupts,
                      void (*ddc1_clock)(chip *));
void nt6862_sync_reset(nt6862_sync *self);
uint8_t nt6862_sync_peek(nt6862_sync *self, uint8_t address);
void nt6862_sync_write(nt6862_sync *self, uint8_t address, uint8_t value);

#endif
