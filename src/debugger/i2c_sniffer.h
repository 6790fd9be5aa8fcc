/* Decodes the address bytes on I2C buses, and drives nothing. */
#ifndef DEBUGGER_I2C_SNIFFER_H
#define DEBUGGER_I2C_SNIFFER_H

#include "machine/machine.h"

enum { MAX_SNIFFED_BUSES = 4 };

/* It is synchronised once it has listened this long: twice an address byte at 1 kHz. */
#define SNIFFER_RUN_UP (20 * MILLISECOND)

typedef struct i2c_sniffer i2c_sniffer;

typedef struct sniffed_bus {
    i2c_sniffer *sniffer;
    int scl;
    int sda;
    int bits_to_come; /* of an address byte */
    uint8_t byte;
} sniffed_bus;

struct i2c_sniffer {
    crtmcu *machine;
    sniffed_bus buses[MAX_SNIFFED_BUSES];
    size_t count;
    void (*on_address)(void *owner, uint8_t byte, int sda_pin); /* at the eighth rise of SCL */
    void *owner;
};

void i2c_sniffer_add_bus(i2c_sniffer *self, int scl, int sda);

/* Adds the connector's bus, and those of the board's parts. */
void i2c_sniffer_add_known_buses(i2c_sniffer *self);

/* False if memory is short. */
bool i2c_sniffer_listen(i2c_sniffer *self);
void i2c_sniffer_stop(i2c_sniffer *self);

#endif
