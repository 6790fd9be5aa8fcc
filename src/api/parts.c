/* Parts on the board. */
#include "machine/parts.h"

#include "board/parts/custom.h"

bool crtmcu_add_part(crtmcu *machine, const char *name, const char *spec, crtmcu_error *error)
{
    return machine_add_part(machine, name, spec, error);
}

bool crtmcu_add_i2c_device(crtmcu *machine, const char *name, const char *spec,
                           const crtmcu_i2c_device *device, crtmcu_error *error)
{
    return machine_add_i2c_device(machine, name, spec, device, error);
}

bool crtmcu_connect_i2c_device(crtmcu *machine, const char *name, const crtmcu_i2c_device *device,
                               crtmcu_error *error)
{
    return machine_connect_i2c_device(machine, name, device, error);
}

const crtmcu_part *crtmcu_part_at(const crtmcu *machine, size_t index)
{
    return machine_part_at(machine, index);
}

const crtmcu_part *crtmcu_part_named(const crtmcu *machine, const char *name)
{
    return machine_part_named(machine, name);
}

bool crtmcu_signal(crtmcu *machine, const char *name, double *value, crtmcu_error *error)
{
    return machine_signal(machine, name, value, error);
}

const crtmcu_write *crtmcu_write_at(const crtmcu *machine, const char *name, int64_t index)
{
    return machine_write_at(machine, name, index);
}

bool crtmcu_fit_part(crtmcu *machine, const char *name, const char *kind,
                     const crtmcu_setting *list, size_t count, crtmcu_error *error)
{
    return machine_fit_part(machine, name, kind, list, count, error);
}

crtmcu_custom *crtmcu_add_custom(crtmcu *machine, const char *name,
                                 const crtmcu_custom_callbacks *callbacks, crtmcu_error *error)
{
    return machine_add_custom(machine, name, callbacks, error);
}

crtmcu_custom *crtmcu_connect_custom(crtmcu *machine, const char *name,
                                     const crtmcu_custom_callbacks *callbacks, crtmcu_error *error)
{
    return machine_connect_custom(machine, name, callbacks, error);
}

const char *crtmcu_part_fault(const crtmcu *machine)
{
    return machine_part_fault(machine);
}

void crtmcu_custom_drive(crtmcu_custom *self, const crtmcu_pin *pin, crtmcu_drive level)
{
    custom_drive(self, pin, level);
}

void crtmcu_custom_drive_voltage(crtmcu_custom *self, const crtmcu_pin *pin, int millivolts)
{
    custom_drive_voltage(self, pin, millivolts);
}

void crtmcu_custom_watch(crtmcu_custom *self, const crtmcu_pin *pin, bool watching)
{
    custom_watch(self, pin, watching);
}

void crtmcu_custom_set_timer(crtmcu_custom *self, unsigned timer, crtmcu_time delay)
{
    custom_set_timer(self, timer, delay);
}

void crtmcu_custom_fail(crtmcu_custom *self, const char *message)
{
    custom_fail(self, message);
}
