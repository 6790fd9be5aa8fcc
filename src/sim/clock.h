/* Time, in picoseconds, and clocks whose period need not be a whole number of them. */
#ifndef SIM_CLOCK_H
#define SIM_CLOCK_H

#include <stdint.h>

typedef int64_t sim_time;

#define NANOSECOND INT64_C(1000)
#define MICROSECOND (1000 * NANOSECOND)
#define MILLISECOND (1000 * MICROSECOND)
#define SECOND (1000 * MILLISECOND)
#define NEVER INT64_MAX

static inline sim_time earlier(sim_time a, sim_time b)
{
    return a < b ? a : b;
}

/* The period is whole + rest / hz. Every tick is placed from tick 0, so rounding never adds up. */
typedef struct sim_clock {
    int64_t hz;
    int64_t whole;
    int64_t rest;
} sim_clock;

/* Past this, hz * hz leaves 64 bits. */
#define CLOCK_MAX_HZ INT64_C(3000000000)

sim_clock clock_make(int64_t hz);

/* When a tick falls, rounded down. */
static inline sim_time clock_time(const sim_clock *clock, int64_t tick)
{
    if (clock->rest == 0)
        return tick * clock->whole;
    int64_t in_second = tick % clock->hz;
    return tick / clock->hz * SECOND + in_second * clock->whole +
           in_second * clock->rest / clock->hz;
}

int64_t clock_uneven_tick(const sim_clock *clock, sim_time time);

/* The last tick that falls at or before `time`, which is not negative. */
static inline int64_t clock_tick(const sim_clock *clock, sim_time time)
{
    return clock->rest == 0 ? time / clock->whole : clock_uneven_tick(clock, time);
}

#endif
