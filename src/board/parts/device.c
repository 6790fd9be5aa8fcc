/* An I2C slave whose answers come from the library's caller. */
#include "board/parts/i2c_part.h"

#include <stdlib.h>
#include <string.h>

typedef struct device {
    i2c_part i2c;
    crtmcu_i2c_device callbacks;
    bool in_transfer; /* some message since the last STOP bore its address */
    char *saved;      /* the caller's state, on its way to or from a snapshot */
    size_t saved_size;
    bool lacks_memory;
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
    ((device *)self)->callbacks = (crtmcu_i2c_device){0};
    memcpy(&((device *)self)->callbacks, callbacks,
           callbacks->size < known ? callbacks->size : known);
}

void device_free_saved_state(part *self)
{
    free(((device *)self)->saved);
}

static void add_to_saved(void *user, const char *bytes, size_t size)
{
    device *self = user;
    char *grown = realloc(self->saved, self->saved_size + size + 1);
    self->lacks_memory |= !grown;
    if (!grown)
        return;
    if (size)
        memcpy(grown + self->saved_size, bytes, size);
    self->saved = grown;
    self->saved_size += size;
}

static bool hand_over_saved(const device *self)
{
    const crtmcu_i2c_device *own = &self->callbacks;
    return !own->load || own->load(own->user, self->saved ? self->saved : "", self->saved_size);
}

bool device_connect(part *self, const crtmcu_i2c_device *callbacks)
{
    crtmcu_i2c_device old = ((device *)self)->callbacks;
    device_set_callbacks(self, callbacks);
    if (hand_over_saved((device *)self))
        return true;
    ((device *)self)->callbacks = old;
    return false;
}

/* One that is still deaf after loading passes its state on as it came. */
static void serialize_device(part *base, serializer *s)
{
    device *self = (device *)base;
    const crtmcu_i2c_device *own = &self->callbacks;
    i2c_part_serialize(&self->i2c, s);
    serialize_bool(s, &self->in_transfer);
    self->lacks_memory = false;
    if (s->mode == SERIALIZE_SAVE && own->save) {
        self->saved_size = 0;
        if (!own->save(own->user, add_to_saved, self))
            serializer_fail(s, "an I2C device cannot save its state");
    }
    size_t size = self->saved_size;
    const char *bytes = serialize_block(s, self->saved, &size);
    if (serializer_is_loading(s) && !s->failure) {
        self->saved_size = 0;
        add_to_saved(self, bytes, size);
        if (!hand_over_saved(self))
            serializer_fail(s, "an I2C device refuses its state");
    }
    if (self->lacks_memory)
        serializer_fail(s, serializer_no_memory);
}

const part_kind device_kind = {
    .name = "device",
    .size = sizeof(device),
    .configure = configure,
    .fit = i2c_part_fit,
    .supply_changed = i2c_part_supply_changed,
    .serializer = serialize_device,
};
