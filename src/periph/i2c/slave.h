/*
 * An I2C slave's shift register: bits on the wires, bytes to its owner. After each byte it holds
 * SCL low until the owner says what comes next, which the owner may do at once.
 */
#ifndef PERIPH_I2C_SLAVE_H
#define PERIPH_I2C_SLAVE_H

#include "periph/i2c/burst.h"

typedef enum i2c_phase { I2C_IDLE, I2C_ADDRESS, I2C_RECEIVING, I2C_SENDING } i2c_phase;

typedef struct i2c_slave_client {
    void (*start)(void *owner);
    void (*stop)(void *owner);
    /* After eight bits have come in. An address that is refused ends the transfer for it. */
    bool (*acknowledges)(void *owner, i2c_phase phase, uint8_t byte);
    /* At the fall of the ninth clock. */
    void (*byte_done)(void *owner, i2c_phase phase, uint8_t byte, bool acknowledged);
} i2c_slave_client;

typedef struct i2c_slave {
    i2c_lines lines;
    const i2c_slave_client *client;
    void *owner;
    sim_time data_setup; /* before a stretched clock is let go; the owner may set it at first */
    i2c_phase phase;
    int clocks; /* of this byte, up to 9 */
    uint8_t shift;
    bool acknowledged;
    bool waiting; /* for the owner */
    bool next_sda;
    event set_sda;
    event release_scl;
} i2c_slave;

/* It begins switched off. */
void i2c_slave_init(i2c_slave *self, sim *world, net *scl, net *sda, const i2c_slave_client *client,
                    void *owner);
void i2c_slave_enable(i2c_slave *self, bool enabled);

/* The ways to resume while it waits. Leaving is possible at any time, and lasts until the next
 * START. */
void i2c_slave_receive(i2c_slave *self);
void i2c_slave_send(i2c_slave *self, uint8_t byte);
void i2c_slave_leave(i2c_slave *self);
void i2c_slave_serialize(i2c_slave *self, serializer *s);

#endif
