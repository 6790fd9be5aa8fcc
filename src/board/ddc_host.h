/* The computer's end of the DDC lines. It takes its jobs one after another. */
#ifndef BOARD_DDC_HOST_H
#define BOARD_DDC_HOST_H

#include "board/ddc1_reader.h"
#include "periph/i2c/master.h"

enum { HOST_MIN_HZ = 1000, HOST_USUAL_HZ = 100000, HOST_MAX_HZ = 400000 };

typedef struct ddc_host {
    i2c_master master;
    ddc1_reader ddc1;
    event timeout;
    uint32_t rate_hz; /* for the jobs that are yet to come */

    transfer *job; /* the first of the queue */
    transfer *last_job;
    size_t message;
    size_t bytes_begun;             /* of that message, its address not counted */
    crtmcu_transfer_status verdict; /* to give after the STOP */
} ddc_host;

/* `vsync` is the video source's driver, which DDC1 borrows the line from. */
void ddc_host_init(ddc_host *self, sim *world, net *scl, net *sda, driver *vsync);
void ddc_host_submit(ddc_host *self, transfer *job);

/* After its queue, which is left to the owner of the jobs. */
void ddc_host_serialize(ddc_host *self, serializer *s);

#endif
