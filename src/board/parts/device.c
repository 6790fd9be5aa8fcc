/* An I2C slave whose answers come from the library's caller. */
#include "board/parts/i2c_part.h"
#include "board/parts/user_state.h"

#include <string.h>

typedef struct device {
    i2c_part i2c;
    crtmcu_i2c_device callbacks;
    bool in_transfer;  /* Some message since the last STOP had its address. */
    uint16_t position; /* of the next byte in the present message */
    user_state state;
    write_log log;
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
    ((device *)i2c)->position = 0;
    return !own->addressed || own->addressed(own->user, for_reading);
}

static bool write_byte(i2c_part *i2c, uint8_t byte)
{
    const crtmcu_i2c_device *own = callbacks_of(i2c);
    if (own->write && !own->write(own->user, byte))
        return false;
    write_log_add(&i2c->base, ((device *)i2c)->position++, byte);
    return true;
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
    device *self = (device *)base;
    self->state.owner = base;
    self->log.is_wide = true;
    base->log = &self->log;
    return i2c_part_configure(&self->i2c, &behaviour, 0, given, error);
}

void device_set_callbacks(part *self, const crtmcu_i2c_device *callbacks)
{
    size_t known = sizeof *callbacks;
    ((device *)self)->callbacks = (crtmcu_i2c_device){0};
    memcpy(&((device *)self)->callbacks, callbacks,
           callbacks->size < known ? callbacks->size : known);
}

static user_state_callbacks state_callbacks(const device *self)
{
    return (user_state_callbacks){self->callbacks.save, self->callbacks.load, self->callbacks.user};
}

bool device_connect(part *self, const crtmcu_i2c_device *callbacks)
{
    crtmcu_i2c_device old = ((device *)self)->callbacks;
    device_set_callbacks(self, callbacks);
    if (user_state_hand_over(&((device *)self)->state, state_callbacks((device *)self)))
        return true;
    ((device *)self)->callbacks = old;
    return false;
}

static void serialize_device(part *base, serializer *s)
{
    device *self = (device *)base;
    i2c_part_serialize(&self->i2c, s);
    serialize_bool(s, &self->in_transfer);
    user_state_serialize(&self->state, state_callbacks(self), s);
    if (serializer_has_version(s, 2)) {
        serialize_word(s, &self->position);
        write_log_serialize(base, s);
    } else {
        self->position = 0;
        base->info.writes = 0;
    }
}

const part_kind device_kind = {
    .name = "device",
    .size = sizeof(device),
    .configure = configure,
    .fit = i2c_part_fit,
    .supply_changed = i2c_part_supply_changed,
    .serializer = serialize_device,
};
