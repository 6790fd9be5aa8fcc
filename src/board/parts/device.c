/* An I2C slave whose answers come from the library's caller. */
#include "board/parts/i2c_part.h"

#include <string.h>

typedef struct device {
    i2c_part i2c;
    crtmcu_i2c_device callbacks;
} device;

static const crtmcu_i2c_device *callbacks_of(const i2c_part *i2c)
{
    return &((const device *)i2c)->callbacks;
}

static bool addressed(i2c_part *i2c, uint8_t address, bool for_reading)
{
    const crtmcu_i2c_device *own = callbacks_of(i2c);
    return address == i2c->address && (!own->addressed || own->addressed(own->user, for_reading));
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

static void message_ends(i2c_part *i2c, bool by_stop)
{
    const crtmcu_i2c_device *own = callbacks_of(i2c);
    if (by_stop && own->stop)
        own->stop(own->user);
}

static const i2c_behaviour behaviour = {addressed, write_byte, read_byte, message_ends, NULL};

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
