/*
 * The host's side of DDC1. It takes Vsync over from the video source and clocks it at 25 kHz. The
 * monitor answers on SDA with nine bits a byte, of which the last, the null bit, is always 1.
 *
 * The stream has no start marker, so the reader finds the byte boundaries by ruling out each offset
 * at which a ninth bit was 0. The bytes begin wherever the monitor is in its EDID. Nine ones at the
 * very start are skipped as the monitor's lead-in, unless this read directly follows another.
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
    unsigned offsets; /* Bit n is set while the first byte may still begin at bit n. */
    void (*done)(void *owner, crtmcu_transfer_status status);
    void *owner;
} ddc1_reader;

void ddc1_reader_init(ddc1_reader *self, sim *world, driver *usual_vsync, net *sda,
                      void (*done)(void *, crtmcu_transfer_status), void *owner);
void ddc1_reader_begin(ddc1_reader *self, transfer *job);

/* `job` is the DDC1 transfer under way, or NULL. */
void ddc1_reader_serialize(ddc1_reader *self, serializer *s, transfer *job);

#endif
