/*
 * Takes a captured I2C bus apart into what its master did and what its slave answered. Whose turn
 * it is on SDA follows from the capture alone, so a wrong simulated answer never puts it out of
 * step.
 */
#ifndef HOST_CAPTURE_H
#define HOST_CAPTURE_H

#include "format/vcd_reader.h"

static inline bool slave_drives(crtmcu_i2c_role role)
{
    return role == CRTMCU_ROLE_ADDRESS_ACK || role == CRTMCU_ROLE_WRITE_ACK ||
           role == CRTMCU_ROLE_READ;
}

typedef struct bus_place {
    int64_t transfer; /* from 1; a repeated START begins no new one */
    int64_t message;  /* of the transfer, from 1 */
    int64_t byte;     /* of the message: 0 is the address */
    unsigned bit;     /* of the byte, from 0; 8 is its acknowledge */
} bus_place;

/* A change of SDA by the master, with or without a low pulse of SCL around it. */
typedef struct bus_step {
    crtmcu_time sda_time;
    bool pulls_sda;

    bool is_vsync; /* In its place, a low pulse of DDC1's clock, with `fall`, `rise` and `level`. */
    bool is_clock; /* the rest is only for a clock */
    crtmcu_time fall;
    crtmcu_time rise;
    bool level; /* SDA as captured at the rise */
    crtmcu_i2c_role role;
    bus_place place;
} bus_step;

typedef struct capture {
    vcd_reader *file;
    const vcd_track *scl_track;
    const vcd_track *sda_track;
    bool is_known; /* `scl` and `sda` hold the lines' levels. */
    bool scl;
    bool sda;

    const vcd_track *vsync_track; /* NULL without one, and once SCL has fallen and ended DDC1 */
    bool vsync;
    bool has_ddc1; /* SDA has been low at a rise of Vsync. */
    crtmcu_time vsync_fall;
    crtmcu_time last_edge; /* the last change of SDA or rise of Vsync in DDC1 */

    bus_step clock; /* the one under way */
    bool has_risen;
    bus_step ready[2]; /* steps that wait to be handed out */
    size_t ready_count;

    bool in_transfer;
    bool in_message;
    bool has_started; /* There has been a START, and no bit since. */
    bool reading;
    bus_place place;
    int64_t skipped_clocks; /* outside any message */
} capture;

/* Close it whatever this returns. */
bool capture_open(capture *self, const crtmcu_replay_options *options, crtmcu_error *error);
void capture_close(capture *self);

/* False at the end, and for a damaged file. */
bool capture_next(capture *self, bus_step *step);

#endif
