/* The rate of the pulses on a net, worked out from its last edges without listening to it. */
#ifndef SIM_PULSE_RATE_H
#define SIM_PULSE_RATE_H

#include "sim/net.h"

typedef struct pulse_rate {
    double hz;        /* This is 0 without pulses. */
    bool is_steady;   /* This is false where the last periods differ, as around composite Vsync. */
    bool is_positive; /* The pulse, which is the shorter of the two levels, is high. */
} pulse_rate;

/* Pulses count as stopped after `timeout` without an edge. `source` may be NULL. */
pulse_rate net_pulse_rate(net *source, sim_time timeout);

#endif
