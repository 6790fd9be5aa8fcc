/* The computer's end of the DDC lines. It carries out its transfers one after another. */
#ifndef BOARD_DDC_HOST_H
#define BOARD_DDC_HOST_H

#include "board/ddc1_reader.h"
#include "periph/i2c/master.h"

enum { HOST_MIN_HZ = 1000, HOST_USUAL_HZ = 100000, HOST_MAX_HZ = 400000 };

typedef struct ddc_host {
    i2c_master master;
    ddc1_reader ddc1;
    event timeout; /* at or before the deadline */
    sim_time deadline;
    uint32_t rate_hz; /* for the transfers that are submitted from now on */
    bool was_moved;

    transfer *job; /* The transfer under way is the head of the queue. */
    transfer *last_job;
    size_t message;
    size_t bytes_begun;                  /* of that message, its address not counted */
    crtmcu_transfer_status final_status; /* what the transfer reports once its STOP is out */
} ddc_host;

/* `vsync` is the video source's driver, which DDC1 borrows the line from. */
void ddc_host_init(ddc_host *self, sim *world, net *scl, net *sda, driver *vsync);
void ddc_host_submit(ddc_host *self, transfer *job);

/* Puts an idle host on other lines. */
void ddc_host_move(ddc_host *self, net *scl, net *sda);

/* The board owns the transfers, and must serialize the queue of them before it calls this. */
void ddc_host_serialize(ddc_host *self, serializer *s);

#endif
