/* Pins and parts as an instrument sees them. */
#include "machine/probe.h"

bool crtmcu_probe_pin(crtmcu *machine, const char *pin, crtmcu_probe *probe, crtmcu_error *error)
{
    return machine_probe_pin(machine, pin, probe, error);
}

const char *crtmcu_part_spec(const crtmcu *machine, const char *name)
{
    return machine_part_spec(machine, name);
}
