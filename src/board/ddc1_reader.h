/*
 * The host's side of DDC1: it takes Vsync over from the video source, clocks it at 25 kHz, and
 * finds the bytes in the bits on SDA by their null bits. The stream has no start, so the bytes
 * begin wherever the monitor has got to. Nine ones at the very start are taken for its lead-in,
 * unless the read follows straight on from another.
 */
#ifndef BOARD_DDC1_READER_H
#define BOARD_DDC1_READER_H

#include "board/transfer.h"
#include "sim/net.h"

typedef struct ddc1_reader {
    driver vsync;
    driver *usual_vsync;
    net *sda;
    event clock;
    transfer *job;
    size_t bits;
    sim_time last_ended;
    bool past_lead_in;
    unsigned offsets; /* bit n: the first byte may still begin at the nth bit */
    void (*done)(void *owner, crtmcu_transfer_status status);
    void *owner;
} ddc1_reader;

void ddc1_reader_init(ddc1_reader *self, sim *world, driver *usual_vsync, net *sda,
                      void (*done)(void *, crtmcu_transfer_status), void *owner);
void ddc1_reader_begin(ddc1_reader *self, transfer *job);

/* `job` is the DDC1 transfer under way, or NULL. */
void ddc1_reader_serialize(ddc1_reader *self, serializer *s, transfer *job);

#endif
