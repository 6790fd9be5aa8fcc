/* The family's blocks, and the functions that table.c hands to the chip. */
#ifndef CHIP_NT6862_NT6862_H
#define CHIP_NT6862_NT6862_H

#include "chip/nt6862/channel.h"
#include "chip/nt6862/io.h"
#include "chip/nt6862/sync.h"

typedef struct nt6862 {
    nt6862_interrupts interrupts;
    nt6862_io io;
    nt6862_sync sync;
    nt6862_channel channels[CHANNEL_COUNT];
    timer base_timer;
} nt6862;

void nt6862_init(chip *self);
void nt6862_reset(chip *self);
void nt6862_readings_changed(chip *self);
uint8_t nt6862_peek(chip *self, uint8_t address);
void nt6862_was_read(chip *self, uint8_t address);
sim_time nt6862_steady_until(chip *self, uint8_t address, uint8_t bits);
void nt6862_write(chip *self, uint8_t address, uint8_t value);
uint32_t nt6862_requests(const chip *c, bool nmi);
ddc_port *nt6862_ddc_port(chip *c, int channel);
const sync_processor *nt6862_sync_processor(const chip *c);
void nt6862_serialize(chip *self, serializer *s);

#endif
