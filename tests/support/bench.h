/* For tests of the NT6862 family: register writes in the middle of a run, and trains of pulses. */
#ifndef SUPPORT_BENCH_H
#define SUPPORT_BENCH_H

#include "support/rig.h"

/* §1: with the 8 MHz crystal. */
#define CYCLE (250 * NS)

/* §5, kept apart from the simulator's own table. */
// clang-format off
enum {
    PT0 = 0x00, PT1, PT2DIR, PT2, PT3, PT4,
    SYNCON = 0x06, HVCON, HCNTL, HCNTH, VCNTL, VCNTH, FREECON, HALFCON, AUTOMUTE,
    ENDAC = 0x0F, ENADC, AD0, AD1, AD2, AD3,
    NMIPOLL = 0x16, IRQPOLL, IENMI, IEIRQ0, IEIRQ1, IEIRQ2, IRQ0, IRQ1, IRQ2, TRIGGER,
    CLRWDT = 0x20, CH0RXDAT = 0x23, CH0CON = 0x24, CH1RXDAT = 0x28, CH1CON = 0x29,
    BT = 0x2E, BTCON = 0x2F, DACH0 = 0x30, DACH7 = 0x38, ISPREG = 0x3E
};
// clang-format on

enum { INTMUTE = 0x01, INTE0 = 0x02 };                           /* NMIPOLL */
enum { INTMR = 0x01, INTE1 = 0x02, INTV = 0x04, INTADC = 0x08 }; /* IRQ2 */
enum { HPOLI = 0x08, VPOLI = 0x04 };                             /* HVCON */
enum { OVERFLOW = 0x80 };                                        /* HCNTH and VCNTH */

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

/* The latches, without their overflow flags. */
unsigned hcnt_of(crtmcu *machine);
unsigned vcnt_of(crtmcu *machine);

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
