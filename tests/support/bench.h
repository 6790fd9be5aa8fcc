/* For tests of any chip: register writes in the middle of a run, and trains of pulses. */
#ifndef SUPPORT_BENCH_H
#define SUPPORT_BENCH_H

#include "support/rig.h"

/* With the 8 MHz crystal. */
#define CYCLE (250 * NS)

/* A chip that has left reset and waits at `halt`. */
crtmcu *idle_chip(const char *chip);

/* Has the CPU run LDA # and STA now, then go on where it was. Gives the time of the write. */
crtmcu_time cpu_store(crtmcu *machine, unsigned address, unsigned value);

/* Runs to the absolute time, and gives what the CPU would read there. */
unsigned peek_at(crtmcu *machine, crtmcu_time time, unsigned address);

/* The bits must be clear 1 µs before `early`, for a run can overshoot, and set by `late`. */
#define assert_set_between(machine, address, bits, early, late)                                    \
    do {                                                                                           \
        assert_int_equal(peek_at(machine, (early)-US, address) & (bits), 0);                       \
        assert_int_equal(peek_at(machine, late, address) & (bits), bits);                          \
    } while (0)

typedef struct pulse_train {
    crtmcu_time first;
    crtmcu_time width;
    crtmcu_time period;
    int count;
    bool negative;
} pulse_train;

/* Drives the pin to its idle level now, and sends the pulses. */
void send_pulses(crtmcu *machine, const char *pin, pulse_train train);

#endif
