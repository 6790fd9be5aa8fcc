#include "periph/i2c/lines.h"

void i2c_lines_init(i2c_lines *self, net *scl, net *sda, void (*scl_edge)(void *, bool),
                    void (*sda_edge)(void *, bool), void *owner)
{
    driver_init(&self->scl, scl);
    driver_init(&self->sda, sda);
    listener_init(&self->scl_listener, NULL, scl_edge, NULL, owner);
    listener_init(&self->sda_listener, NULL, sda_edge, NULL, owner);
}

void i2c_lines_listen(i2c_lines *self, bool listening)
{
    listener_move(&self->scl_listener, listening ? self->scl.net : NULL);
    listener_move(&self->sda_listener, listening ? self->sda.net : NULL);
}

void i2c_lines_release(i2c_lines *self)
{
    driver_set(&self->sda, DRIVE_RELEASED);
    driver_set(&self->scl, DRIVE_RELEASED);
}

void i2c_lines_serialize(i2c_lines *self, serializer *s)
{
    driver_serialize(&self->scl, s);
    driver_serialize(&self->sda, s);
    listener_serialize_on(&self->scl_listener, s, self->scl.net);
    listener_serialize_on(&self->sda_listener, s, self->sda.net);
}
