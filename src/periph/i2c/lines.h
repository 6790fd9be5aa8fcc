/* One device's connection to the two open-drain lines of an I2C bus. */
#ifndef PERIPH_I2C_LINES_H
#define PERIPH_I2C_LINES_H

#include "sim/backlog.h"

/* Inferred from the AC tables' minimum times, 200 ns for the hold and 300 ns for the set-up. */
#define I2C_DATA_HOLD (300 * NANOSECOND)
#define I2C_DATA_SETUP (300 * NANOSECOND)

typedef struct i2c_lines {
    driver scl;
    driver sda;
    edge_listener scl_listener;
    edge_listener sda_listener;
} i2c_lines;

/* It begins with both lines released, and not listening. */
void i2c_lines_init(i2c_lines *self, net *scl, net *sda, void (*scl_edge)(void *, bool),
                    void (*sda_edge)(void *, bool), void *owner);

/* A device that is switched off must not listen: its pins may be carrying a PWM. */
void i2c_lines_listen(i2c_lines *self, bool listening);

/* Releases SDA before SCL, so that a device that holds SCL low makes no STOP. */
void i2c_lines_release(i2c_lines *self);

static inline bool i2c_scl(const i2c_lines *self)
{
    return net_level(self->scl.net);
}

static inline bool i2c_sda(const i2c_lines *self)
{
    return net_level(self->sda.net);
}
void i2c_lines_serialize(i2c_lines *self, serializer *s);

/* When SDA may next change. */
static inline sim_time i2c_data_time(const i2c_lines *self)
{
    sim_time held = net_edge_time(self->scl.net, 0) + I2C_DATA_HOLD;
    return held > net_now(self->scl.net) ? held : net_now(self->scl.net);
}

#endif
