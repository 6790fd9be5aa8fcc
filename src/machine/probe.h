/*
 * Pins and parts as an instrument sees them.
 *
 * Each function is documented at the public one that has crtmcu_ for machine_.
 */
#ifndef MACHINE_PROBE_H
#define MACHINE_PROBE_H

#include "machine/machine.h"

#include <crtmcu/probe.h>

bool machine_probe_pin(crtmcu *machine, const char *pin, crtmcu_probe *probe, crtmcu_error *error);
const char *machine_part_spec(const crtmcu *machine, const char *name);

#endif
