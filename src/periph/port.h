/* Up to eight I/O pins behind one data latch. */
#ifndef PERIPH_PORT_H
#define PERIPH_PORT_H

#include "sim/net.h"

typedef struct port {
    driver pins[8];
    int width;
    drive one;   /* how an output drives a 1: pull-up, released (open drain) or high (push-pull) */
    drive input; /* on a pin whose direction is in */
} port;

/* `pins` are `width` consecutive nets, bit 0 first. */
void port_init(port *self, net *pins, int width, drive one, drive input);

/* `inputs` has a 1 for each pin whose direction is in. */
void port_drive(port *self, uint8_t latch, uint8_t inputs);

/* The pins' levels, not the latch. */
uint8_t port_read(const port *self);

#endif
