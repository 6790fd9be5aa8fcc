/*
 * Novatek's base timer: 8 bits, counting up every 1 µs or 1 ms. Inferred: the slow clock is
 * 1.000 ms, and a stopped timer keeps its count.
 */
#ifndef PERIPH_BASE_TIMER_H
#define PERIPH_BASE_TIMER_H

#include "periph/timer.h"

enum { BASE_TIMER_COUNTS = 256, BTCON_ENBT = 0x01, BTCON_SLOW_CLOCK = 0x02 };

/* For a timer whose clock ticks in nominal nanoseconds. */
static inline void base_timer_write_btcon(timer *self, uint8_t value)
{
    sim_time step = value & BTCON_SLOW_CLOCK ? 1 * MILLISECOND : 1 * MICROSECOND;
    timer_set_divider(self, value & BTCON_ENBT ? 0 : step / NANOSECOND);
}

#endif
