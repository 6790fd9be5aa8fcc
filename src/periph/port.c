#include "periph/port.h"

void port_init(port *self, net *pins, int width, drive one, drive input)
{
    *self = (port){.width = width, .one = one, .input = input};
    for (int bit = 0; bit < width; bit++)
        driver_init(&self->pins[bit], &pins[bit]);
}

void port_drive(port *self, uint8_t latch, uint8_t inputs)
{
    for (int bit = 0; bit < self->width; bit++) {
        drive output = latch >> bit & 1 ? self->one : DRIVE_LOW;
        driver_set(&self->pins[bit], inputs >> bit & 1 ? self->input : output);
    }
}

uint8_t port_read(const port *self)
{
    unsigned levels = 0;
    for (int bit = 0; bit < self->width; bit++)
        levels |= (unsigned)net_level(self->pins[bit].net) << bit;
    return (uint8_t)levels;
}
