/*
 * An I2C master's line engine. Its owner asks for one operation at a time, and hears when it is
 * done; in between, SCL stays low. It honours clock stretching and arbitration.
 */
#ifndef PERIPH_I2C_MASTER_H
#define PERIPH_I2C_MASTER_H

#include "periph/i2c/burst.h"

typedef enum i2c_operation { I2C_START, I2C_WRITE, I2C_READ, I2C_STOP, I2C_RECOVER } i2c_operation;

/* After the last two, and after a STOP, the master has let go of the bus. */
typedef enum i2c_outcome {
    I2C_DONE,
    I2C_NOT_ACKNOWLEDGED, /* by the slave in a write, by the owner in a read */
    I2C_ARBITRATION_LOST,
    I2C_SDA_STUCK /* no START or STOP was possible */
} i2c_outcome;

typedef struct i2c_master_client {
    void (*done)(void *owner, i2c_operation operation, i2c_outcome outcome, uint8_t byte);
    /* After the eighth bit of a read. */
    bool (*acknowledges)(void *owner);
    /* Whether to pulse SCL, where SDA is low before a START, rather than wait. */
    bool recovers;
    /* Whether `acknowledges` changes nothing, and has the same answer throughout the byte. */
    bool decides_ahead;
} i2c_master_client;

/* What the engine is waiting for. */
typedef enum i2c_step {
    I2C_STEP_OFF_BUS,
    I2C_STEP_FREE_BUS,
    I2C_STEP_START_HOLD,
    I2C_STEP_OWNER,
    I2C_STEP_DATA_HOLD,
    I2C_STEP_LOW,
    I2C_STEP_RISE,
    I2C_STEP_HIGH
} i2c_step;

typedef struct i2c_master {
    i2c_lines lines;
    const i2c_master_client *client;
    void *owner;
    sim_time period; /* of SCL */
    i2c_operation operation;
    i2c_step step;
    int clocks; /* of this operation */
    uint8_t shift;
    bool acknowledged;
    bool bus_busy; /* with another master's transfer */
    event timer;
    i2c_burst burst; /* During one, `step` lags among the last four, as do the fields below it. */
} i2c_master;

/* Inferred: 11 to 9, which meets tLOW and tHIGH at both 100 kHz and 400 kHz. */
static inline sim_time i2c_master_low_time(const i2c_master *self)
{
    return self->period * 11 / 20;
}

/* It holds from the start of a byte up to the fall of its ninth clock, also during a burst. */
static inline bool i2c_master_is_in_byte(const i2c_master *self)
{
    return (self->operation == I2C_WRITE || self->operation == I2C_READ) &&
           self->step >= I2C_STEP_OWNER;
}

/* It begins switched off. */
void i2c_master_init(i2c_master *self, sim *world, net *scl, net *sda,
                     const i2c_master_client *client, void *owner);
void i2c_master_enable(i2c_master *self, bool enabled);

/* This is possible at any time. */
void i2c_master_set_period(i2c_master *self, sim_time period);

/* Waits for a free bus; or, within a transfer, makes a repeated START. */
void i2c_master_start(i2c_master *self);
void i2c_master_write(i2c_master *self, uint8_t byte);
void i2c_master_read(i2c_master *self);
void i2c_master_stop(i2c_master *self);

/* Whether it has taken a byte, but has not yet let SCL go for its first bit. */
bool i2c_master_awaits_first_clock(i2c_master *self);

/* Lets go of the bus at once, and reports nothing. */
void i2c_master_abandon(i2c_master *self);
void i2c_master_serialize(i2c_master *self, serializer *s);

#endif
