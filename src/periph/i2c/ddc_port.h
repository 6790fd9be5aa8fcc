/*
 * The monitor's end of the DDC lines: DDC1 until SCL goes low, and an I2C slave from then on. The
 * slave listens in DDC1 too, so the transfer whose first clock makes the switch is served.
 */
#ifndef PERIPH_I2C_DDC_PORT_H
#define PERIPH_I2C_DDC_PORT_H

#include "periph/i2c/ddc1.h"
#include "periph/i2c/slave.h"

typedef enum ddc_mode { DDC_OFF, DDC_1, DDC_2B } ddc_mode;

typedef struct ddc_port_client {
    /* In DDC1, `start` hears of another device's START, and the rest hear nothing. */
    i2c_slave_client slave;
    uint8_t (*next_ddc1_byte)(void *owner);
    void (*switched)(void *owner);           /* by SCL, to DDC2B */
    void (*scl_falls_in_ddc2b)(void *owner); /* may be NULL */
    /*
     * Whether a burst may report all its falls but the last one late, or not at all. NULL means
     * always. The owner must call ddc_port_end_burst() before the answer turns to no.
     */
    bool (*allows_burst)(void *owner);
    bool loads_with_null_bit; /* rather than with the first bit of the next byte */
} ddc_port_client;

/* What happens on the bus while the port is on, for checking its timing. */
typedef enum ddc_bus_event {
    DDC_SCL_RISES,
    DDC_SCL_FALLS,
    DDC_BURST_PASSES, /* all its edges but the fall that ends it */
    DDC_STARTS,
    DDC_STOPS,
    DDC_TRANSFER_DROPPED
} ddc_bus_event;

typedef struct ddc_port {
    ddc_mode mode;
    i2c_slave slave;
    ddc1_shifter ddc1;
    edge_listener scl;
    event scl_stayed_low;
    sim_time switch_delay;
    const ddc_port_client *client;
    void *owner;
    void (*watch)(void *watcher, ddc_bus_event what); /* may be NULL */
    /* With `watch`: whether clocks with these times can do without their rises and falls. */
    bool (*watcher_allows_burst)(void *watcher, const i2c_clock_times *least);
    void *watcher;
} ddc_port;

/* It begins switched off. SCL must be low for `switch_delay` to end DDC1. */
void ddc_port_init(ddc_port *self, sim *world, net *scl, net *sda, sim_time switch_delay,
                   const ddc_port_client *client, void *owner);

/* A change to DDC_OFF or DDC_1 drops the transfer that is under way. */
void ddc_port_set_mode(ddc_port *self, ddc_mode mode);

/* A rise of Vsync. */
void ddc_port_clock(ddc_port *self);
void ddc_port_serialize(ddc_port *self, serializer *s);

static inline void ddc_port_end_burst(const ddc_port *self)
{
    i2c_burst_end(&self->slave.lines);
}

/* Only for burst.c. */
bool ddc_port_allows_burst(const ddc_port *self, const i2c_clock_times *least);
void ddc_port_note_burst(const ddc_port *self);

#endif
