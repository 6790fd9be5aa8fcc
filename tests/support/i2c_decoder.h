/* Reads an I2C bus from the edges of its two wires, as the I2C specification defines it. */
#ifndef SUPPORT_I2C_DECODER_H
#define SUPPORT_I2C_DECODER_H

#include "support/rig.h"

typedef struct i2c_wires {
    const edge_log *scl;
    const edge_log *sda;
    bool scl_at_first;
    bool sda_at_first;
} i2c_wires;

/* Logs the two pins from now on. */
i2c_wires watch_i2c(crtmcu *machine, const char *scl, const char *sda);

/*
 * The traffic so far: "S A0+ 00+ Sr A1+ 5A- P". S is START, Sr a repeated START and P is STOP. A
 * byte ends in + if it was acknowledged, else in -. One that a START or STOP cuts short is "?", and
 * one still under way is left out. Clocks outside a transfer are ignored.
 */
const char *i2c_traffic(const i2c_wires *wires);

/* When SCL fell at the end of a clock. The first clock after the first START is number 1. */
crtmcu_time i2c_clock_end(const i2c_wires *wires, unsigned clock);

typedef struct i2c_times {
    crtmcu_time period; /* 1 / fSCL, from rise to rise */
    crtmcu_time buf;
    crtmcu_time hd_sta;
    crtmcu_time low;
    crtmcu_time high;
    crtmcu_time su_sta;
    crtmcu_time hd_dat;
    crtmcu_time su_dat;
    crtmcu_time su_sto;
} i2c_times;

/* The shortest of each so far, or CRTMCU_TIME_MAX for one that has not occurred. */
i2c_times i2c_shortest(const i2c_wires *wires);

/* Fails unless each time that `least` sets has occurred, and was never shorter. */
void assert_i2c_times(const i2c_wires *wires, i2c_times min);

#endif
