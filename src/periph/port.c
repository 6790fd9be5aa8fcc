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

sim_time port_steady_until(const port *self, net *pins, uint8_t bits)
{
    sim_time until = NEVER;
    for (int bit = 0; bit < self->width; bit++)
        if (bits >> bit & 1)
            until = earlier(until, net_steady_until(&pins[self->first_pin + bit]));
    return until;
}
