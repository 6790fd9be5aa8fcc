#include "periph/i2c/slave.h"

static void set_sda(void *owner)
{
    i2c_slave *self = owner;
    driver_set(&self->lines.sda, open_drain(self->next_sda));
}

static void release_scl(void *owner)
{
    i2c_slave *self = owner;
    driver_set(&self->lines.scl, DRIVE_RELEASED);
}

static void put(i2c_slave *self, bool level)
{
    self->next_sda = level;
    if (self->lines.sda.idle != open_drain(level))
        event_at(&self->set_sda, i2c_data_time(&self->lines));
    else
        event_cancel(&self->set_sda);
}

/* While it holds SCL, SDA means nothing to the bus, so a change that is due needs no event. */
static void resume(i2c_slave *self, i2c_phase phase, bool first_bit)
{
    backlog *held = self->lines.scl.net->backlog;
    struct i2c_master *master = held ? i2c_burst_interrupt(held) : NULL;
    self->phase = phase;
    self->clocks = 0;
    self->waiting = false;
    if (self->lines.scl.idle == DRIVE_LOW) {
        sim_time data_time = i2c_data_time(&self->lines);
        event_at(&self->release_scl, data_time + self->data_setup);
        bool is_due = data_time == event_now(&self->set_sda) && !i2c_scl(&self->lines);
        if (is_due && master)
            driver_set_unheard(&self->lines.sda, open_drain(first_bit), data_time);
        else if (is_due)
            driver_set(&self->lines.sda, open_drain(first_bit));
    }
    put(self, first_bit);
    if (master)
        i2c_burst_try_again(master);
}

void i2c_slave_receive(i2c_slave *self)
{
    resume(self, I2C_RECEIVING, true);
}

void i2c_slave_send(i2c_slave *self, uint8_t byte)
{
    self->shift = byte;
    resume(self, I2C_SENDING, byte & 0x80);
}

void i2c_slave_leave(i2c_slave *self)
{
    resume(self, I2C_IDLE, true);
}

static void answer(i2c_slave *self)
{
    bool acknowledges = self->client->acknowledges(self->owner, self->phase, self->shift);
    if (self->phase == I2C_ADDRESS && !acknowledges)
        self->phase = I2C_IDLE;
    put(self, !acknowledges);
}

static void finish_byte(i2c_slave *self)
{
    put(self, true);
    self->waiting = true;
    self->client->byte_done(self->owner, self->phase, self->shift, self->acknowledged);
    if (self->waiting)
        driver_set(&self->lines.scl, DRIVE_LOW);
}

void i2c_slave_scl_edge(void *owner, bool level)
{
    i2c_slave *self = owner;
    if (self->phase == I2C_IDLE)
        return;
    if (level) {
        bool bit = i2c_sda(&self->lines);
        if (self->clocks++ < 8)
            self->shift = (uint8_t)(self->shift << 1 | bit);
        else
            self->acknowledged = !bit;
    } else if (self->clocks == 9) {
        finish_byte(self);
    } else if (self->phase == I2C_SENDING) {
        put(self, self->clocks == 8 || self->shift & 0x80);
    } else if (self->clocks == 8) {
        answer(self);
    }
}

static void sda_edge(void *owner, bool level)
{
    i2c_slave *self = owner;
    if (!i2c_scl(&self->lines))
        return;
    resume(self, level ? I2C_IDLE : I2C_ADDRESS, true);
    if (level)
        self->client->stop(self->owner);
    else
        self->client->start(self->owner);
}

void i2c_slave_init(i2c_slave *self, sim *world, net *scl, net *sda, const i2c_slave_client *client,
                    void *owner)
{
    *self = (i2c_slave){.client = client, .owner = owner, .data_setup = I2C_DATA_SETUP};
    i2c_lines_init(&self->lines, scl, sda, i2c_slave_scl_edge, sda_edge, self);
    event_init(&self->set_sda, world, STAGE_BLOCK, set_sda, self);
    event_init(&self->release_scl, world, STAGE_BLOCK, release_scl, self);
}

void i2c_slave_enable(i2c_slave *self, bool enabled)
{
    i2c_lines_listen(&self->lines, enabled);
    if (enabled)
        return;
    self->phase = I2C_IDLE;
    self->waiting = false;
    event_cancel(&self->set_sda);
    event_cancel(&self->release_scl);
    i2c_lines_release(&self->lines);
}

void i2c_slave_serialize(i2c_slave *self, serializer *s)
{
    i2c_lines_serialize(&self->lines, s);
    self->phase = (i2c_phase)serialize_choice(s, self->phase, I2C_SENDING);
    serialize_counter(s, &self->clocks);
    serialize_byte(s, &self->shift);
    serialize_bool(s, &self->acknowledged);
    serialize_bool(s, &self->waiting);
    serialize_bool(s, &self->next_sda);
    serialize_event(s, &self->set_sda);
    serialize_event(s, &self->release_scl);
}
