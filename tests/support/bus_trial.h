/*
 * A trial whose I2C buses are busy. Every fourth seed runs the reference firmware. The others run a
 * random program that serves the host, acts as master and polls the lines, often at the wrong time.
 */
#ifndef SUPPORT_BUS_TRIAL_H
#define SUPPORT_BUS_TRIAL_H

#include "support/trial.h"

void bus_trial_begin(trial *t, const char *name, uint64_t seed, bool no_shortcuts);

/* The names of SCL and SDA of each bus, the connector's first. NULL after the last. */
const char *bus_trial_line(const trial *t, size_t index);

#endif
