/*
 * I2C Interface. The datasheet gives the bits and little else, so the order of things is inferred:
 *
 * - Master: setting MSS makes a START. Each write to I2CADDR then moves one byte, and I2C is
 *   raised after it. The first is sent from I2CDATA, and its lowest bit sets the direction of the
 *   rest. Clearing MSS makes a STOP after the present byte. There is no repeated START.
 * - Slave: as the DDC interface in DDC2B, with I2CADDR to let SCL go.
 *
 * The named readings vary what MSS and ENADR do.
 */
#include "chip/wt6016/wt6016.h"

/* I2CCON, read and written. */
enum { START = 0x04, RW = 0x08, AL = 0x10, BB = 0x20, ACK = 0x40, MS = 0x80 };
enum { CLK = 0x20, MACK = 0x40, MSS = 0x80 };

enum { I2CADDR_ENADR = 0x01 };

/* 62.5 kHz and 996 Hz. */
#define FAST_PERIOD (16 * MICROSECOND)
#define SLOW_PERIOD (1004 * MICROSECOND)

static wt6016_i2c *i2c_of(const chip *c)
{
    return &((wt6016 *)c->state)->i2c;
}

static void set_status(wt6016_i2c *self, uint8_t bit, bool set)
{
    self->status = set ? self->status | bit : self->status & (uint8_t)~bit;
}

static void interrupt(chip *c)
{
    i2c_of(c)->interrupts = true;
    wt6016_update_interrupts(c);
}

/* While its own START still waits for a free bus, it can be addressed as a slave. */
static bool is_slave(const chip *c)
{
    i2c_step step = i2c_of(c)->master.step;
    bool on_bus = i2c_of(c)->status & MS && step != I2C_STEP_FREE_BUS;
    return !on_bus && chip_bit(c, I2CADDR, I2CADDR_ENADR);
}

static void start(void *owner)
{
    set_status(i2c_of(owner), START | BB, true);
}

static void stop(void *owner)
{
    set_status(i2c_of(owner), BB, false);
    if (is_slave(owner))
        interrupt(owner);
}

static bool slave_acknowledges(void *owner, i2c_phase phase, uint8_t byte)
{
    chip *c = owner;
    if (phase == I2C_ADDRESS)
        return is_slave(c) && byte >> 1 == c->written[I2CADDR] >> 1;
    return chip_bit(c, I2CADDR, I2CADDR_ENADR) ||
           chip_meet(c, READING_ENADR_CLEARED) == ENADR_CLEARED_NO_EFFECT;
}

static void note_byte(chip *c, i2c_phase phase, uint8_t byte, bool acknowledged)
{
    wt6016_i2c *self = i2c_of(c);
    set_status(self, ACK, !acknowledged);
    if (phase == I2C_ADDRESS)
        set_status(self, RW, byte & 1);
    else
        set_status(self, START, false);
    if (phase == I2C_RECEIVING)
        c->written[I2CDATA] = byte;
}

static void slave_byte_done(void *owner, i2c_phase phase, uint8_t byte, bool acknowledged)
{
    note_byte(owner, phase, byte, acknowledged);
    if (acknowledged)
        interrupt(owner);
    else
        i2c_slave_leave(&i2c_of(owner)->slave);
}

static const i2c_slave_client slave_client = {start, stop, slave_acknowledges, slave_byte_done};

static void move_byte(chip *c)
{
    wt6016_i2c *self = i2c_of(c);
    if (self->address_is_next || !(self->status & RW))
        i2c_master_write(&self->master, c->written[I2CDATA]);
    else
        i2c_master_read(&self->master);
}

static void master_resume(chip *c)
{
    wt6016_i2c *self = i2c_of(c);
    if (self->stop_wanted && !self->byte_before_stop && self->master.step == I2C_STEP_FREE_BUS) {
        i2c_master_abandon(&self->master);
        self->stop_wanted = false;
        set_status(self, MS, false);
    }
    if (self->start_wanted && self->master.step == I2C_STEP_OFF_BUS) {
        self->start_wanted = false;
        self->address_is_next = true;
        set_status(self, AL, false);
        set_status(self, MS, true);
        i2c_master_start(&self->master);
    }
    if (self->master.step != I2C_STEP_OWNER)
        return;
    if (self->byte_before_stop) {
        self->byte_before_stop = false;
        move_byte(c);
    } else if (self->stop_wanted) {
        self->stop_wanted = false;
        i2c_master_stop(&self->master);
    } else if (self->byte_wanted) {
        self->byte_wanted = false;
        move_byte(c);
    }
}

static void master_done(void *owner, i2c_operation operation, i2c_outcome outcome, uint8_t byte)
{
    chip *c = owner;
    wt6016_i2c *self = i2c_of(c);
    if (outcome == I2C_ARBITRATION_LOST) {
        self->byte_wanted = false;
        self->stop_wanted = false;
        self->byte_before_stop = false;
        set_status(self, AL, true);
        interrupt(c);
    } else if (operation == I2C_START && outcome == I2C_DONE) {
        /* A write to I2CADDR during the START asks for the same byte, under either choice. */
        if (!self->byte_wanted && !self->stop_wanted)
            self->byte_wanted = chip_meet(c, READING_MSS_SET) == MSS_SET_START_AND_BYTE;
    } else if (operation == I2C_WRITE || operation == I2C_READ) {
        i2c_phase phase = operation == I2C_READ ? I2C_RECEIVING : I2C_SENDING;
        note_byte(c, self->address_is_next ? I2C_ADDRESS : phase, byte, outcome == I2C_DONE);
        self->address_is_next = false;
        interrupt(c);
    }
    set_status(self, MS, self->master.step != I2C_STEP_OFF_BUS);
    master_resume(c);
}

static bool master_acknowledges(void *owner)
{
    return chip_bit(owner, I2CCON, MACK);
}

static const i2c_master_client master_client = {
    .done = master_done,
    .acknowledges = master_acknowledges,
};

void wt6016_i2c_init(chip *c)
{
    wt6016_i2c *self = i2c_of(c);
    i2c_slave_init(&self->slave, c->sim, &c->pins[SCL2], &c->pins[SDA2], &slave_client, c);
    self->slave.data_setup = WT6016_DATA_SETUP;
    i2c_master_init(&self->master, c->sim, &c->pins[SCL2], &c->pins[SDA2], &master_client, c);
}

/* The engines must not listen to their pins while those switch function. */
static void enable(chip *c, bool on)
{
    wt6016_i2c *self = i2c_of(c);
    driver_connect(&c->ports[SCL2], !on && c->ports[SCL2].connected);
    driver_connect(&c->ports[SDA2], !on && c->ports[SDA2].connected);
    i2c_slave_enable(&self->slave, on);
    i2c_master_enable(&self->master, on);
    if (on)
        return;
    driver_connect(&c->ports[SCL2], true);
    driver_connect(&c->ports[SDA2], true);
    self->status = 0;
    self->interrupts = false;
    self->start_wanted = false;
    self->byte_wanted = false;
    self->stop_wanted = false;
    self->byte_before_stop = false;
}

static void end_transfer(chip *c)
{
    wt6016_i2c *self = i2c_of(c);
    if (!(self->status & MS) || self->master.operation == I2C_STOP || self->stop_wanted)
        return;
    self->stop_wanted = true;
    bool can_drop_byte = i2c_master_awaits_first_clock(&self->master);
    if (!self->byte_wanted && !can_drop_byte)
        return;
    int choice = chip_meet(c, READING_MSS_CLEARED);
    self->byte_before_stop = self->byte_wanted && choice == MSS_CLEARED_AFTER_BYTE;
    if (can_drop_byte && choice == MSS_CLEARED_AT_ONCE) {
        self->stop_wanted = false;
        i2c_master_stop(&self->master);
    }
}

static void write_i2ccon(chip *c)
{
    wt6016_i2c *self = i2c_of(c);
    bool on = chip_bit(c, I2CCON, I2CCON_ENI2C);
    bool mss = on && chip_bit(c, I2CCON, MSS);
    enable(c, on);
    i2c_master_set_period(&self->master,
                          chip_scaled(c, chip_bit(c, I2CCON, CLK) ? SLOW_PERIOD : FAST_PERIOD));
    if (mss != self->mss) {
        if (!mss)
            end_transfer(c);
        self->start_wanted = mss;
        self->byte_wanted = false;
    }
    self->mss = mss;
    master_resume(c);
}

static void write_i2caddr(chip *c)
{
    wt6016_i2c *self = i2c_of(c);
    self->interrupts = false;
    if (self->slave.waiting && self->status & RW) {
        i2c_slave_send(&self->slave, c->written[I2CDATA]);
    } else if (self->slave.waiting) {
        i2c_slave_receive(&self->slave);
    } else {
        self->byte_wanted = self->mss && (self->status & MS || self->start_wanted);
        master_resume(c);
    }
}

void wt6016_i2c_write(chip *c, uint8_t address)
{
    if (address == I2CCON)
        write_i2ccon(c);
    else if (address == I2CADDR)
        write_i2caddr(c);
}

void wt6016_i2c_serialize(chip *c, serializer *s)
{
    wt6016_i2c *self = i2c_of(c);
    i2c_slave_serialize(&self->slave, s);
    i2c_master_serialize(&self->master, s);
    serialize_byte(s, &self->status);
    serialize_bool(s, &self->interrupts);
    serialize_bool(s, &self->mss);
    serialize_bool(s, &self->start_wanted);
    serialize_bool(s, &self->byte_wanted);
    serialize_bool(s, &self->stop_wanted);
    serialize_bool(s, &self->address_is_next);
    if (serializer_has_version(s, 2))
        serialize_bool(s, &self->byte_before_stop);
    else
        self->byte_before_stop = false;
}
