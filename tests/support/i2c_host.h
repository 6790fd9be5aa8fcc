/* The board's DDC host, one transfer at a time. */
#ifndef SUPPORT_I2C_HOST_H
#define SUPPORT_I2C_HOST_H

#include "support/rig.h"

void run_for(crtmcu *machine, crtmcu_time duration);

/* Asks for a transfer now, and does not run. */
const crtmcu_transfer *begin_i2c(crtmcu *machine, const char *messages);

/* Runs until the transfer has ended. Fails if that takes a second. */
const crtmcu_transfer *finish_transfer(crtmcu *machine, const crtmcu_transfer *transfer);

/* A whole transfer, from now. */
const crtmcu_transfer *host_i2c(crtmcu *machine, const char *messages);
const crtmcu_transfer *host_ddc1(crtmcu *machine, unsigned bytes);

/* What a transfer read, as upper-case hex. Fails unless it succeeded. */
const char *bytes_read(const crtmcu_transfer *transfer);

/* Sends Vsync pulses to VSYNCI. Gives the level of `sda` after each, as in "110". */
const char *clock_ddc1(crtmcu *machine, const char *sda, unsigned pulses);
const char *clock_ddc1_with(crtmcu *machine, const char *sda, unsigned pulses, crtmcu_time high,
                            crtmcu_time period);

#endif
