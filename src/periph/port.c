#include "periph/port.h"

void port_drive(const port *self, driver *drivers, uint8_t latch, uint8_t inputs)
{
    for (int bit = 0; bit < self->width; bit++) {
        drive output = latch >> bit & 1 ? self->one : DRIVE_LOW;
        driver_set(&drivers[self->first_pin + bit], inputs >> bit & 1 ? DRIVE_PULL_UP : output);
    }
}

uint8_t port_read(const port *self, net *pins)
{
    unsigned levels = 0;
    for (int bit = 0; bit < self->width; bit++)
        levels |= (unsigned)net_level(&pins[self->first_pin + bit]) << bit;
    return (uint8_t)levels;
}
