/* Parts on the board. */
#include "machine/parts.h"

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
