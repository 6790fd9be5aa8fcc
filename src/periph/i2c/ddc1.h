/*
 * The DDC1 shift register: a bit on SDA for each Vsync, in frames of eight data bits and a null
 * bit of 1. The first nine clocks empty the register; inferred: they shift out ones.
 */
#ifndef PERIPH_I2C_DDC1_H
#define PERIPH_I2C_DDC1_H

#include "sim/net.h"

typedef struct ddc1_shifter {
    driver sda;
    event data_valid;
    sim_time delay;
    bool loads_with_null_bit; /* rather than with the first bit of the next byte */
    bool level;               /* for SDA */
    uint8_t shift;
    int bits_left;
    uint8_t (*next_byte)(void *owner);
    void *owner;
} ddc1_shifter;

void ddc1_shifter_init(ddc1_shifter *self, sim *world, net *sda, sim_time delay,
                       uint8_t (*next_byte)(void *), void *owner);

/* Releases SDA, and goes back to before the first nine clocks. */
void ddc1_shifter_reset(ddc1_shifter *self);
void ddc1_shifter_clock(ddc1_shifter *self);

static inline bool ddc1_shifter_holds_sda(const ddc1_shifter *self)
{
    return self->sda.idle == DRIVE_LOW;
}
void ddc1_shifter_serialize(ddc1_shifter *self, serializer *s);

#endif
