/* A part that is an I2C slave, and never stretches the clock. It brings the bus's pull-ups. */
#ifndef BOARD_PARTS_I2C_PART_H
#define BOARD_PARTS_I2C_PART_H

#include "board/parts/part.h"
#include "periph/i2c/slave.h"

typedef struct i2c_part i2c_part;

typedef struct i2c_behaviour {
    /* This is called for every address on the bus. It and `write` return whether to acknowledge. */
    bool (*addressed)(i2c_part *self, uint8_t address, bool for_reading);
    bool (*write)(i2c_part *self, uint8_t byte);
    uint8_t (*read)(i2c_part *self); /* This is NULL in a part that cannot be read. */
    /* These may be NULL. The first comes at every STOP, with `in_message` not yet cleared. */
    void (*stop)(i2c_part *self);
    void (*power_fails)(i2c_part *self);
} i2c_behaviour;

struct i2c_part {
    part base;
    const i2c_behaviour *behaviour;
    uint32_t address;
    net *scl;
    net *sda;
    driver pull_ups[2];
    i2c_slave slave;
    bool powered;
    bool in_message; /* It has acknowledged its address since the last START. */
    bool sends;      /* The present message is a read. */
};

/* `address` is the default, or 0 if the settings must give one. */
bool i2c_part_configure(i2c_part *self, const i2c_behaviour *behaviour, uint32_t address,
                        settings *given, crtmcu_error *error);

/* The first two fit the members of a part_kind, and a kind's serializer calls the third. */
void i2c_part_fit(part *base);
void i2c_part_supply_changed(part *base);
void i2c_part_serialize(i2c_part *self, serializer *s);

#endif
