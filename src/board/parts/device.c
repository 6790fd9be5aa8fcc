/* An I2C slave whose answers come from the library's caller. */
#include "board/parts/i2c_part.h"

#include <string.h>

typedef struct device {
    i2c_part i2c;
    crtmcu_i2c_device callbacks;
    bool in_transfer; /* some message since the last STOP bore its address */
} device;

static const crtmcu_i2c_device *callbacks_of(const i2c_part *i2c)
{
    return &((const device *)i2c)->callbacks;
}

static bool addressed(i2c_part *i2c, uint8_t address, bool for_reading)
{
    const crtmcu_i2c_device *own = callbacks_of(i2c);
    if (address != i2c->address)
        return false;
    ((device *)i2c)->in_transfer = true;
    return !own->addressed || own->addressed(own->user, for_reading);
}

static bool write_byte(i2c_part *i2c, uint8_t byte)
{
    const crtmcu_i2c_device *own = callbacks_of(i2c);
    return !own->write || own->write(own->user, byte);
}

static uint8_t read_byte(i2c_part *i2c)
{
    const crtmcu_i2c_device *own = callbacks_of(i2c);
    return own->read ? own->read(own->user) : 0xFF;
}

static void leave_transfer(i2c_part *i2c)
{
    ((device *)i2c)->in_transfer = false;
}

static void stop(i2c_part *i2c)
{
    const crtmcu_i2c_device *own = callbacks_of(i2c);
    if (((device *)i2c)->in_transfer && own->stop)
        own->stop(own->user);
    leave_transfer(i2c);
}

static const i2c_behaviour behaviour = {addressed, write_byte, read_byte, stop, leave_transfer};

static bool configure(part *base, settings *given, crtmcu_error *error)
{
    return i2c_part_configure((i2c_part *)base, &behaviour, 0, given, error);
}

void device_set_callbacks(part *self, const crtmcu_i2c_device *callbacks)
{
    size_t known = sizeof *callbacks;
    memcpy(&((device *)self)->callbacks, callbacks,
           callbacks->size < known ? callbacks->size : known);
}

const part_kind device_kind = {
    .name = "device",
    .size = sizeof(device),
    .configure = configure,
    .fit = i2c_part_fit,
    .supply_changed = i2c_part_supply_changed,
};
