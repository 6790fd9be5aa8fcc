/* Pins by handle, and inputs as structs. */
#include "machine/inputs.h"

const crtmcu_pin *crtmcu_find_pin(const crtmcu *machine, const char *name, crtmcu_error *error)
{
    return machine_find_pin(machine, name, error);
}

const char *crtmcu_pin_name(const crtmcu_pin *pin)
{
    return pin_name(pin);
}

int crtmcu_pin_level(crtmcu *machine, const crtmcu_pin *pin)
{
    return machine_pin_level(machine, pin);
}

int crtmcu_pin_millivolts(crtmcu *machine, const crtmcu_pin *pin)
{
    return machine_pin_millivolts(machine, pin);
}

bool crtmcu_drive_pin(crtmcu *machine, crtmcu_time time, const crtmcu_pin *pin, crtmcu_drive level,
                      crtmcu_error *error)
{
    return machine_drive_pin(machine, time, pin, level, error);
}

bool crtmcu_drive_voltage(crtmcu *machine, crtmcu_time time, const crtmcu_pin *pin, int millivolts,
                          crtmcu_error *error)
{
    return machine_drive_voltage(machine, time, pin, millivolts, error);
}

const crtmcu_transfer *crtmcu_i2c_transfer(crtmcu *machine, crtmcu_time time,
                                           const crtmcu_i2c_message *messages, size_t count,
                                           crtmcu_error *error)
{
    return machine_i2c_transfer(machine, time, messages, count, error);
}
