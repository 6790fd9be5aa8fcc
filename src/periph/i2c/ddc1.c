#include "periph/i2c/ddc1.h"

enum { FRAME_BITS = 9 };

static void data_valid(void *owner)
{
    ddc1_shifter *self = owner;
    driver_set(&self->sda, open_drain(self->level));
}

void ddc1_shifter_init(ddc1_shifter *self, sim *world, net *sda, sim_time delay,
                       uint8_t (*next_byte)(void *), void *owner)
{
    *self = (ddc1_shifter){.delay = delay, .next_byte = next_byte, .owner = owner};
    driver_init(&self->sda, sda);
    event_init(&self->data_valid, world, STAGE_BLOCK, data_valid, self);
    ddc1_shifter_reset(self);
}

void ddc1_shifter_reset(ddc1_shifter *self)
{
    self->shift = 0xFF;
    self->bits_left = FRAME_BITS;
    event_cancel(&self->data_valid);
    driver_set(&self->sda, DRIVE_RELEASED);
}

static void load(ddc1_shifter *self)
{
    self->shift = self->next_byte(self->owner);
    self->bits_left = FRAME_BITS;
}

void ddc1_shifter_clock(ddc1_shifter *self)
{
    if (self->bits_left == 0)
        load(self);
    self->level = self->shift & 0x80;
    self->shift = (uint8_t)(self->shift << 1 | 1);
    if (--self->bits_left == 0 && self->loads_with_null_bit)
        load(self);
    event_after(&self->data_valid, self->delay);
}

void ddc1_shifter_serialize(ddc1_shifter *self, serializer *s)
{
    driver_serialize(&self->sda, s);
    serialize_event(s, &self->data_valid);
    serialize_bool(s, &self->level);
    serialize_byte(s, &self->shift);
    self->bits_left = serialize_choice(s, self->bits_left, FRAME_BITS);
}
