#include "periph/i2c/lines.h"

void i2c_lines_init(i2c_lines *self, net *scl, net *sda, void (*scl_edge)(void *, bool),
                    void (*sda_edge)(void *, bool), void *owner)
{
    driver_init(&self->scl, scl);
    driver_init(&self->sda, sda);
    tap_init(&self->scl_tap, NULL, scl_edge, NULL, owner);
    tap_init(&self->sda_tap, NULL, sda_edge, NULL, owner);
}

void i2c_lines_listen(i2c_lines *self, bool listening)
{
    tap_move(&self->scl_tap, listening ? self->scl.net : NULL);
    tap_move(&self->sda_tap, listening ? self->sda.net : NULL);
}

void i2c_lines_release(i2c_lines *self)
{
    driver_set(&self->sda, DRIVE_RELEASED);
    driver_set(&self->scl, DRIVE_RELEASED);
}

void i2c_lines_stash(i2c_lines *self, stash *s)
{
    driver_stash(&self->scl, s);
    driver_stash(&self->sda, s);
    tap_stash_on(&self->scl_tap, s, self->scl.net);
    tap_stash_on(&self->sda_tap, s, self->sda.net);
}
