#include "machine/probe.h"

#include "sim/pulse_rate.h"

#include <crtmcu/probe.h>
#include <string.h>

#define PULSE_TIMEOUT (50 * CRTMCU_MS)

_Static_assert((int)CRTMCU_EDGES_KEPT <= (int)NET_HISTORY, "a net keeps too few edges");

static const char *drive_of(const net *pin)
{
    static const char *const names[] = {
        [DRIVE_RELEASED] = "none",   [DRIVE_PULL_DOWN] = "pull-down", [DRIVE_PULL_UP] = "pull-up",
        [DRIVE_VOLTAGE] = "voltage", [DRIVE_HIGH] = "high",           [DRIVE_LOW] = "low",
        [DRIVE_TIED_HIGH] = "high",
    };
    drive strongest = DRIVE_RELEASED;
    for (const driver *each = pin->leader->drivers; each; each = each->next) {
        drive strength = each->edges % 2 ? each->pulse : each->idle;
        if (each->connected && strength > strongest)
            strongest = strength;
    }
    return names[strongest];
}

bool machine_probe_pin(crtmcu *machine, const char *pin, crtmcu_probe *probe, crtmcu_error *error)
{
    const chip_variant *variant = machine->chip.variant;
    int index = 0;
    if (!probe->size)
        return FAIL(error, "the probe needs its size");
    if (!find_pin(variant, pin, &index, error))
        return false;
    net *wire = &machine->chip.pins[index];
    int supply_mv = machine->chip.supply_pin ? chip_supply_mv(&machine->chip) : NOMINAL_SUPPLY_MV;
    pulse_rate rate = net_pulse_rate(wire, PULSE_TIMEOUT);
    crtmcu_probe found = {
        .size = probe->size,
        .name = variant->family->pins[index].name,
        .other_names = variant->family->pins[index].other_names,
        .number = (unsigned)variant_pin_number(variant, index),
        .level = net_level(wire),
        .volts = net_mean_millivolts(wire, supply_mv) / 1000,
        .edges = net_edges(wire),
        .hz = rate.hz,
        .is_steady = rate.is_steady,
    };
    found.drive = drive_of(wire);
    for (int age = 0; age < CRTMCU_EDGES_KEPT && age < found.edges; age++)
        found.edge_times[age] = net_edge_time(wire, age);
    memcpy(probe, &found, probe->size < sizeof found ? probe->size : sizeof found);
    return true;
}

const char *machine_part_spec(const crtmcu *machine, const char *name)
{
    const part *found = part_list_find(&machine->board.parts, name);
    return found ? found->spec : NULL;
}
