#include "sim/pulse_rate.h"

pulse_rate net_pulse_rate(net *source, sim_time timeout)
{
    if (!source || net_edges(source) < NET_HISTORY)
        return (pulse_rate){0};
    sim_time times[NET_HISTORY];
    for (int age = 0; age < NET_HISTORY; age++)
        times[age] = net_edge_time(source, age);
    /* The median of three periods passes over one irregular pulse. */
    sim_time a = times[0] - times[2];
    sim_time b = times[1] - times[3];
    sim_time c = times[2] - times[4];
    sim_time min = earlier(a, earlier(b, c));
    sim_time max = -earlier(-a, earlier(-b, -c));
    sim_time median = a + b + c - min - max;
    if (net_now(source) - times[0] > timeout || median <= 0 || median > 2 * timeout)
        return (pulse_rate){0};
    bool pulse_has_ended = times[0] - times[1] < times[1] - times[2];
    return (pulse_rate){.hz = (double)SECOND / (double)median,
                        .is_steady = max - min < median / 100,
                        .is_positive = pulse_has_ended != source->level};
}
