/*
 * Parts on the board.
 *
 * Each function is documented at the public one that has crtmcu_ for machine_.
 */
#ifndef MACHINE_PARTS_H
#define MACHINE_PARTS_H

#include "machine/machine.h"

bool machine_add_part(crtmcu *machine, const char *name, const char *spec, crtmcu_error *error);
bool machine_add_i2c_device(crtmcu *machine, const char *name, const char *spec,
                            const crtmcu_i2c_device *device, crtmcu_error *error);
bool machine_connect_i2c_device(crtmcu *machine, const char *name, const crtmcu_i2c_device *device,
                                crtmcu_error *error);
bool machine_fit_part(crtmcu *machine, const char *name, const char *kind,
                      const crtmcu_setting *list, size_t count, crtmcu_error *error);
crtmcu_custom *machine_add_custom(crtmcu *machine, const char *name,
                                  const crtmcu_custom_callbacks *callbacks, crtmcu_error *error);
crtmcu_custom *machine_connect_custom(crtmcu *machine, const char *name,
                                      const crtmcu_custom_callbacks *callbacks,
                                      crtmcu_error *error);
const char *machine_part_fault(const crtmcu *machine);
const crtmcu_part *machine_part_at(const crtmcu *machine, size_t index);
const crtmcu_part *machine_part_named(const crtmcu *machine, const char *name);
bool machine_signal(crtmcu *machine, const char *name, double *value, crtmcu_error *error);
const crtmcu_write *machine_write_at(const crtmcu *machine, const char *name, int64_t index);

#endif
