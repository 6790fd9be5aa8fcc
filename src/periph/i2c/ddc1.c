#include "periph/i2c/ddc1.h"

enum { FRAME_BITS = 9, FRAME_MASK = 0x1FF, OUTPUT_BIT = 0x100 };

static void data_valid(void *owner)
{
    ddc1_shifter *self = owner;
    driver_set(&self->sda, open_drain(self->shift & OUTPUT_BIT));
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
    self->shift = FRAME_MASK;
    self->bits_left = FRAME_BITS;
    event_cancel(&self->data_valid);
    driver_set(&self->sda, DRIVE_RELEASED);
}

void ddc1_shifter_clock(ddc1_shifter *self)
{
    if (self->bits_left == 0) {
        self->shift = self->next_byte(self->owner);
        self->bits_left = FRAME_BITS;
    }
    self->shift = (self->shift << 1 | 1) & FRAME_MASK;
    self->bits_left--;
    event_after(&self->data_valid, self->delay);
}
