/*
 * Wiring pins and watching them.
 *
 * Each function is documented at the public one that has crtmcu_ for machine_.
 */
#ifndef MACHINE_PINS_H
#define MACHINE_PINS_H

#include "machine/machine.h"

const char *machine_pin_at(const crtmcu *machine, size_t index);
int machine_level(crtmcu *machine, const char *pin);
bool machine_wire(crtmcu *machine, const char *pin, const char *other, crtmcu_error *error);
bool machine_watch_pin(crtmcu *machine, const char *pin, crtmcu_edge_callback *callback, void *user,
                       crtmcu_error *error);
void machine_unwatch_pins(crtmcu *machine, const void *user);
void machine_watch_bus(crtmcu *machine, crtmcu_bus_callback *callback, void *user);
bool machine_vcd_begin(crtmcu *machine, const char *const *pins, size_t count,
                       crtmcu_text_callback *callback, void *user, crtmcu_error *error);
void machine_vcd_end(crtmcu *machine);

#endif
