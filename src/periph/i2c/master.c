#include "periph/i2c/master.h"

#define MIN_BUS_FREE (4700 * NANOSECOND) /* tBUF */

/* Longer than SCL is high at the slowest rate, 996 Hz: a bus idle this long is free. */
#define ABANDONED_TRANSFER_TIME (1 * MILLISECOND)

/* SDA that is low this long, with no clock, is not another master's START. */
#define STUCK_SDA_TIME (200 * MICROSECOND)

/* A slave that is sending lets SDA go by its acknowledge bit. */
enum { MAX_RECOVERY_CLOCKS = 9 };

static sim_time high_time(const i2c_master *self)
{
    return self->period - i2c_master_low_time(self);
}

static void await(i2c_master *self, i2c_step step, sim_time delay)
{
    self->step = step;
    event_after(&self->timer, delay);
}

static void report(i2c_master *self, i2c_outcome outcome)
{
    self->client->done(self->owner, self->operation, outcome, self->shift);
}

void i2c_master_abandon(i2c_master *self)
{
    i2c_burst_end(&self->lines);
    self->step = I2C_STEP_OFF_BUS;
    event_cancel(&self->timer);
    i2c_lines_release(&self->lines);
}

static void leave_bus(i2c_master *self, i2c_outcome outcome)
{
    i2c_master_abandon(self);
    report(self, outcome);
}

static void await_free_bus(i2c_master *self)
{
    self->step = I2C_STEP_FREE_BUS;
    bool sda = i2c_sda(&self->lines);
    if (!i2c_scl(&self->lines) || (!sda && !self->client->recovers)) {
        event_cancel(&self->timer);
        return;
    }
    sim_time scl_edge = net_edge_time(self->lines.scl.net, 0);
    sim_time sda_edge = net_edge_time(self->lines.sda.net, 0);
    sim_time rest =
        i2c_master_low_time(self) > MIN_BUS_FREE ? i2c_master_low_time(self) : MIN_BUS_FREE;
    if (self->bus_busy || !sda)
        rest = self->bus_busy ? ABANDONED_TRANSFER_TIME : STUCK_SDA_TIME;
    event_at(&self->timer, (scl_edge > sda_edge ? scl_edge : sda_edge) + rest);
}

static bool next_sda(i2c_master *self)
{
    if (self->operation == I2C_WRITE)
        return self->clocks == 8 || self->shift & 0x80;
    if (self->operation == I2C_READ && self->clocks == 8) {
        self->acknowledged = self->client->acknowledges(self->owner);
        return !self->acknowledged;
    }
    return self->operation != I2C_STOP;
}

/* A bit that leaves SDA as it is needs no step of its own. */
static void begin_clock(i2c_master *self)
{
    bool asks_owner = self->operation == I2C_READ && self->clocks == 8;
    bool stays = !asks_owner && self->lines.sda.idle == open_drain(next_sda(self));
    self->step = stays ? I2C_STEP_LOW : I2C_STEP_DATA_HOLD;
    event_at(&self->timer,
             i2c_data_time(&self->lines) + (stays ? i2c_master_low_time(self) - I2C_DATA_HOLD : 0));
    i2c_burst_try(self);
}

static void begin(i2c_master *self, i2c_operation operation)
{
    self->operation = operation;
    self->clocks = 0;
    begin_clock(self);
}

static void pull_scl(i2c_master *self)
{
    self->step = I2C_STEP_OWNER;
    driver_set(&self->lines.scl, DRIVE_LOW);
}

static void make_start(i2c_master *self)
{
    self->bus_busy = false;
    await(self, I2C_STEP_START_HOLD, high_time(self));
    driver_set(&self->lines.sda, DRIVE_LOW);
}

static void scl_has_risen(i2c_master *self)
{
    bool bit = i2c_sda(&self->lines);
    bool writing = self->operation == I2C_WRITE;
    if (writing && self->clocks < 8 && self->shift & 0x80 && !bit) {
        self->bus_busy = true;
        leave_bus(self, I2C_ARBITRATION_LOST);
        return;
    }
    if (self->clocks++ < 8)
        self->shift = (uint8_t)(self->shift << 1 | bit);
    else if (writing)
        self->acknowledged = !bit;
    /* tSU;STA is as long as tLOW. */
    await(self, I2C_STEP_HIGH,
          self->operation == I2C_START ? i2c_master_low_time(self) : high_time(self));
}

static void end_recovery_clock(i2c_master *self)
{
    if (i2c_sda(&self->lines)) {
        self->operation = I2C_START;
        self->bus_busy = false;
        await_free_bus(self);
    } else if (self->clocks == MAX_RECOVERY_CLOCKS) {
        leave_bus(self, I2C_SDA_STUCK);
    } else {
        pull_scl(self);
        begin_clock(self);
    }
}

static void end_clock(i2c_master *self)
{
    if (self->operation == I2C_RECOVER) {
        end_recovery_clock(self);
    } else if (self->operation == I2C_STOP) {
        i2c_master_abandon(self);
        report(self, i2c_sda(&self->lines) ? I2C_DONE : I2C_SDA_STUCK);
    } else if (self->operation == I2C_START) {
        if (i2c_sda(&self->lines))
            make_start(self);
        else
            leave_bus(self, I2C_SDA_STUCK);
    } else {
        pull_scl(self);
        if (self->clocks < 9)
            begin_clock(self);
        else
            report(self, self->acknowledged ? I2C_DONE : I2C_NOT_ACKNOWLEDGED);
    }
}

static void timer_expires(void *owner)
{
    i2c_master *self = owner;
    switch (self->step) {
    case I2C_STEP_FREE_BUS:
        if (i2c_sda(&self->lines)) {
            make_start(self);
        } else {
            pull_scl(self);
            begin(self, I2C_RECOVER);
        }
        break;
    case I2C_STEP_START_HOLD:
        pull_scl(self);
        report(self, I2C_DONE);
        break;
    case I2C_STEP_DATA_HOLD:
        await(self, I2C_STEP_LOW, i2c_master_low_time(self) - I2C_DATA_HOLD);
        driver_set(&self->lines.sda, open_drain(next_sda(self)));
        break;
    case I2C_STEP_LOW:
        self->step = I2C_STEP_RISE;
        driver_set(&self->lines.scl, DRIVE_RELEASED);
        break;
    case I2C_STEP_HIGH:
        end_clock(self);
        break;
    default:
        break;
    }
}

static bool is_bystander(const i2c_master *self)
{
    return self->step == I2C_STEP_OFF_BUS || self->step == I2C_STEP_FREE_BUS;
}

void i2c_master_scl_edge(void *owner, bool level)
{
    i2c_master *self = owner;
    if (!level && is_bystander(self))
        self->bus_busy = true;
    if (self->step == I2C_STEP_FREE_BUS) {
        await_free_bus(self);
    } else if (self->step == I2C_STEP_RISE && level) {
        scl_has_risen(self);
    } else if (self->step == I2C_STEP_HIGH && !level) {
        /* Another device pulled SCL low. That ends a bit; a START or STOP awaits the next rise. */
        if (self->operation == I2C_WRITE || self->operation == I2C_READ) {
            event_after(&self->timer, 0);
        } else {
            event_cancel(&self->timer);
            self->clocks--;
            self->step = I2C_STEP_RISE;
        }
    }
}

static void sda_edge(void *owner, bool level)
{
    i2c_master *self = owner;
    if (level && i2c_scl(&self->lines))
        self->bus_busy = false;
    if (self->step == I2C_STEP_FREE_BUS)
        await_free_bus(self);
}

void i2c_master_init(i2c_master *self, sim *world, net *scl, net *sda,
                     const i2c_master_client *client, void *owner)
{
    *self = (i2c_master){.client = client, .owner = owner};
    i2c_lines_init(&self->lines, scl, sda, i2c_master_scl_edge, sda_edge, self);
    event_init(&self->timer, world, STAGE_BLOCK, timer_expires, self);
    i2c_burst_init(self);
}

void i2c_master_enable(i2c_master *self, bool enabled)
{
    i2c_lines_listen(&self->lines, enabled);
    if (enabled)
        return;
    self->bus_busy = false;
    self->burst.roster.listener_moves = 0; /* It may come back on other nets. */
    i2c_master_abandon(self);
}

void i2c_master_set_period(i2c_master *self, sim_time period)
{
    if (period != self->period)
        i2c_burst_end(&self->lines);
    self->period = period;
}

void i2c_master_start(i2c_master *self)
{
    i2c_burst_end(&self->lines);
    if (self->step == I2C_STEP_OWNER) {
        begin(self, I2C_START);
    } else {
        self->operation = I2C_START;
        await_free_bus(self);
    }
}

void i2c_master_write(i2c_master *self, uint8_t byte)
{
    self->shift = byte;
    begin(self, I2C_WRITE);
}

void i2c_master_read(i2c_master *self)
{
    begin(self, I2C_READ);
}

void i2c_master_stop(i2c_master *self)
{
    i2c_burst_end(&self->lines);
    begin(self, I2C_STOP);
}

bool i2c_master_awaits_first_clock(i2c_master *self)
{
    i2c_burst_end(&self->lines);
    return (self->operation == I2C_WRITE || self->operation == I2C_READ) && self->clocks == 0 &&
           (self->step == I2C_STEP_DATA_HOLD || self->step == I2C_STEP_LOW);
}

void i2c_master_serialize(i2c_master *self, serializer *s)
{
    i2c_lines_serialize(&self->lines, s);
    self->period = serialize_number(s, self->period, 0, 10 * SECOND);
    self->operation = (i2c_operation)serialize_choice(s, self->operation, I2C_RECOVER);
    self->step = (i2c_step)serialize_choice(s, self->step, I2C_STEP_HIGH);
    serialize_counter(s, &self->clocks);
    serialize_byte(s, &self->shift);
    serialize_bool(s, &self->acknowledged);
    serialize_bool(s, &self->bus_busy);
    serialize_event(s, &self->timer);
}
