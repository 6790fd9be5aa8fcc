/* §13: the sync processor's registers, and auto-mute. */
#ifndef CHIP_NT6862_SYNC_H
#define CHIP_NT6862_SYNC_H

#include "chip/nt6862/interrupts.h"
#include "periph/sync/counters.h"

typedef struct nt6862_sync {
    chip *chip;
    nt6862_interrupts *interrupts;
    void (*ddc1_clock)(chip *owner);
    sync_processor processor;
    sync_counters counters;
} nt6862_sync;

void nt6862_sync_init(nt6862_sync *self, chip *owner, nt6862_interrupts *interrupts,
                      void (*ddc1_clock)(chip *));
void nt6862_sync_reset(nt6862_sync *self);
void nt6862_sync_configure(nt6862_sync *self);
uint8_t nt6862_sync_peek(nt6862_sync *self, uint8_t address);
sim_time nt6862_hvcon_steady_until(const nt6862_sync *self, uint8_t bits);
void nt6862_sync_write(nt6862_sync *self, uint8_t address, uint8_t value);
void nt6862_sync_serialize(nt6862_sync *self, serializer *s);

#endif
