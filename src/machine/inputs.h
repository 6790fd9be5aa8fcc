/*
 * Inputs from the world outside, and pins by handle.
 *
 * Unless it has a comment, a function is documented at the public one that has crtmcu_ for
 * machine_.
 */
#ifndef MACHINE_INPUTS_H
#define MACHINE_INPUTS_H

#include "machine/machine.h"

const crtmcu_pin *machine_find_pin(const crtmcu *machine, const char *name, crtmcu_error *error);
int machine_pin_level(crtmcu *machine, const crtmcu_pin *pin);
int machine_pin_millivolts(crtmcu *machine, const crtmcu_pin *pin);
bool machine_drive_pin(crtmcu *machine, crtmcu_time time, const crtmcu_pin *pin, crtmcu_drive level,
                       crtmcu_error *error);
bool machine_drive_voltage(crtmcu *machine, crtmcu_time time, const crtmcu_pin *pin, int millivolts,
                           crtmcu_error *error);
const crtmcu_transfer *machine_i2c_transfer(crtmcu *machine, crtmcu_time time,
                                            const crtmcu_i2c_message *messages, size_t count,
                                            crtmcu_error *error);

/* As the input "i2c-rate=...". */
bool machine_i2c_rate(crtmcu *machine, crtmcu_time time, uint32_t hz, crtmcu_error *error);

#endif
