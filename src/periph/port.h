/* Up to eight I/O pins behind one data latch. */
#ifndef PERIPH_PORT_H
#define PERIPH_PORT_H

#include "sim/net.h"

typedef struct port {
    int first_pin; /* its pins are consecutive, bit 0 first */
    int width;
    drive one; /* how an output drives a 1: pull-up, released (open drain) or high (push-pull) */
} port;

/* `drivers` is indexed by the chip's pin. A 1 in `inputs` leaves that pin only pulled up. */
void port_drive(const port *self, driver *drivers, uint8_t latch, uint8_t inputs);

/* The pins' levels, not the latch. */
uint8_t port_read(const port *self, net *pins);
sim_time port_steady_until(const port *self, net *pins, uint8_t bits);

#endif
