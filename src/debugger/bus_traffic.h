/*
 * Hears the I2C messages of which the chip is the master, from its hardware or bit-banged on any
 * two port pins, whether or not a part answers.
 *
 * Each fall of a pin that the chip causes is taken as a START for every pin that is high. Only a
 * real bus then gives nine clocks in quick succession, with data that holds still while the clock
 * is high. The listener of a pin that carries a PWM or a sync sleeps, so those cost nothing, and
 * the DDC host's bytes are ignored, so that they can go as bursts.
 */
#ifndef DEBUGGER_BUS_TRAFFIC_H
#define DEBUGGER_BUS_TRAFFIC_H

#include "machine/machine.h"

#include <crtmcu/activity.h>

enum { MAX_I2C_TARGETS = 128 };

/* An address at 200 Hz. Lamps that blink are slower. */
#define LONGEST_ADDRESS (45 * MILLISECOND)

typedef struct heard_pin {
    edge_listener listener;
    crtmcu_traffic *traffic;
    int index;

    /* As SDA. Each set has a bit for each pin that may be its SCL. */
    uint64_t clocks; /* with which a message is under way */
    uint64_t fresh;  /* of those, the ones that have not risen since the START */
} heard_pin;

typedef struct message_decoder {
    sim_time began;
    int64_t message; /* its number; -1 until its address is whole */
    uint16_t bits;   /* They follow a leading 1. */
} message_decoder;

struct crtmcu_traffic {
    crtmcu *machine;
    heard_pin pins[CHIP_MAX_PINS];
    uint64_t heard;
    uint64_t levels;
    uint64_t started; /* the pins whose `clocks` is not empty */
    message_decoder decoders[CHIP_MAX_PINS][CHIP_MAX_PINS]; /* by SDA and SCL */
    sim_time latest;
    bool has_gone_back;

    crtmcu_i2c_target targets[MAX_I2C_TARGETS];
    size_t target_count;
    crtmcu_heard_message messages[CRTMCU_MESSAGES_KEPT]; /* a ring */
    int64_t message_count;
};

/* `self` must be zeroed. */
void bus_traffic_attach(crtmcu_traffic *self, crtmcu *machine);
void bus_traffic_detach(crtmcu_traffic *self);

/* A line of the chip's I2C hardware goes by its name as such, unless it is a port's. */
const char *bus_traffic_line_name(const crtmcu_traffic *self, int pin);

/* Whether the pin carries a PWM or a sync. */
bool bus_traffic_has_wave(const crtmcu_traffic *self, int pin);

/* As crtmcu_traffic_message_at(). */
const crtmcu_heard_message *bus_traffic_message_at(const crtmcu_traffic *self, size_t index);

#endif
