#include "sim/clock.h"

sim_clock clock_make(int64_t hz)
{
    return (sim_clock){.hz = hz, .whole = SECOND / hz, .rest = SECOND % hz};
}

int64_t clock_uneven_tick(const sim_clock *clock, sim_time time)
{
    /* ((time + 1) * hz - 1) / SECOND, in digits of a million so that it stays within 64 bits. */
    const int64_t million = 1000000;
    int64_t low = (time % million + 1) * clock->hz - 1;
    int64_t middle = time / million % million * clock->hz + low / million;
    return time / SECOND * clock->hz + middle / million;
}
