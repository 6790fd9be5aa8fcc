/* Wiring pins and watching them. */
#include "machine/pins.h"

const char *crtmcu_pin_at(const crtmcu *machine, size_t index)
{
    return machine_pin_at(machine, index);
}

int crtmcu_level(crtmcu *machine, const char *pin)
{
    return machine_level(machine, pin);
}

bool crtmcu_wire(crtmcu *machine, const char *pin, const char *other, crtmcu_error *error)
{
    return machine_wire(machine, pin, other, error);
}

bool crtmcu_watch_pin(crtmcu *machine, const char *pin, crtmcu_edge_callback *callback, void *user,
                      crtmcu_error *error)
{
    return machine_watch_pin(machine, pin, callback, user, error);
}

void crtmcu_unwatch_pins(crtmcu *machine, const void *user)
{
    machine_unwatch_pins(machine, user);
}

void crtmcu_watch_bus(crtmcu *machine, crtmcu_bus_callback *callback, void *user)
{
    machine_watch_bus(machine, callback, user);
}

bool crtmcu_vcd_begin(crtmcu *machine, const char *const *pins, size_t count,
                      crtmcu_text_callback *callback, void *user, crtmcu_error *error)
{
    return machine_vcd_begin(machine, pins, count, callback, user, error);
}

void crtmcu_vcd_end(crtmcu *machine)
{
    machine_vcd_end(machine);
}
