#include "board/parts/i2c_part.h"

static void start(void *owner)
{
    ((i2c_part *)owner)->in_message = false;
}

static void stop(void *owner)
{
    i2c_part *self = owner;
    if (self->behaviour->stop)
        self->behaviour->stop(self);
    self->in_message = false;
}

static bool acknowledges(void *owner, i2c_phase phase, uint8_t byte)
{
    i2c_part *self = owner;
    if (phase != I2C_ADDRESS)
        return self->behaviour->write(self, byte);
    self->sends = byte & 1;
    self->in_message = (!self->sends || self->behaviour->read) &&
                       self->behaviour->addressed(self, byte >> 1, self->sends);
    return self->in_message;
}

static void byte_done(void *owner, i2c_phase phase, uint8_t byte, bool acknowledged)
{
    (void)phase;
    (void)byte;
    i2c_part *self = owner;
    if (!acknowledged)
        i2c_slave_leave(&self->slave);
    else if (self->sends)
        i2c_slave_send(&self->slave, self->behaviour->read(self));
    else
        i2c_slave_receive(&self->slave);
}

static const i2c_slave_client client = {start, stop, acknowledges, byte_done};

bool i2c_part_configure(i2c_part *self, const i2c_behaviour *behaviour, uint32_t address,
                        settings *given, crtmcu_error *error)
{
    self->behaviour = behaviour;
    self->address = address;
    uint32_t with_rw_bit = 0;
    if (settings_number(given, "address", 0x80, 0xFF, &with_rw_bit, NULL) && with_rw_bit)
        return FAIL(error,
                    "address=0x%02X includes the read/write bit; an I2C address has seven "
                    "bits (use 0x%02X)",
                    (unsigned)with_rw_bit, (unsigned)with_rw_bit >> 1);
    if (!settings_pin(given, "scl", &self->scl, error) ||
        !settings_pin(given, "sda", &self->sda, error) ||
        !settings_number(given, "address", 0x01, 0x7F, &self->address, error))
        return false;
    if (self->scl == self->sda)
        return FAIL(error, "scl and sda are the same pin");
    return self->address || FAIL(error, "a %s needs the setting \"address\"", given->kind);
}

void i2c_part_supply_changed(part *base)
{
    i2c_part *self = (i2c_part *)base;
    if (part_has_power(base) == self->powered)
        return;
    self->powered = !self->powered;
    self->in_message = false;
    i2c_slave_enable(&self->slave, self->powered);
    if (!self->powered && self->behaviour->power_fails)
        self->behaviour->power_fails(self);
}

void i2c_part_fit(part *base)
{
    i2c_part *self = (i2c_part *)base;
    for (int i = 0; i < 2; i++) {
        driver_init(&self->pull_ups[i], i ? self->sda : self->scl);
        driver_set(&self->pull_ups[i], DRIVE_PULL_UP);
    }
    i2c_slave_init(&self->slave, base->chip->sim, self->scl, self->sda, &client, self);
    i2c_part_supply_changed(base);
}

void i2c_part_serialize(i2c_part *self, serializer *s)
{
    i2c_slave_serialize(&self->slave, s);
    serialize_bool(s, &self->powered);
    serialize_bool(s, &self->in_message);
    serialize_bool(s, &self->sends);
    serialize_counter64(s, &self->base.info.writes);
}
