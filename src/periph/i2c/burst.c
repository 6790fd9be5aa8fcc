#include "periph/i2c/burst.h"

#include "periph/i2c/ddc_port.h"
#include "periph/i2c/master.h"

/* Who is on a bus. */
typedef struct bus {
    net *scl;
    net *sda;
    i2c_master *master;
    i2c_slave *partner; /* the slave that drives a line or is about to; may be NULL */
    ddc_port *port;     /* may be NULL */
    int engines;
    const backlog *ignored; /* by the other listeners; NULL if there are none */
} bus;

/* ---- Beginning ---- */

static bool holds_low(const driver *output)
{
    return output->idle == DRIVE_LOW;
}

/* A master that is off the bus only notes that the bus is busy. A burst needs two clocks. */
static bool admit_master(bus *self, i2c_master *master)
{
    if (master->lines.sda.net != self->sda)
        return false;
    self->engines++;
    if (master->step == I2C_STEP_OFF_BUS)
        return master->bus_busy;
    if (self->master || master->step < I2C_STEP_DATA_HOLD || master->step > I2C_STEP_RISE)
        return false;
    self->master = master;
    return (master->operation == I2C_WRITE || master->operation == I2C_READ) && master->clocks < 7;
}

static bool admit_slave(bus *self, i2c_slave *slave)
{
    if (slave->lines.sda.net != self->sda)
        return false;
    self->engines++;
    if (slave->phase != I2C_SENDING && !slave->waiting && !event_pending(&slave->set_sda) &&
        !event_pending(&slave->release_scl))
        return true;
    if (self->partner)
        return false;
    self->partner = slave;
    return true;
}

static bool admit_port(bus *self, ddc_port *port)
{
    if (self->port)
        return false;
    self->port = port;
    return true;
}

static bool admit_bystander(bus *self, const edge_listener *listener)
{
    if (self->ignored && self->ignored != listener->ignores)
        return false;
    self->ignored = listener->ignores;
    return true;
}

static bool admit(bus *self, const edge_listener *listener)
{
    if (listener->edge == i2c_master_scl_edge)
        return admit_master(self, listener->owner);
    if (listener->edge == i2c_slave_scl_edge)
        return admit_slave(self, listener->owner);
    if (listener->edge == ddc_port_scl_edge)
        return admit_port(self, listener->owner);
    return listener->ignores && admit_bystander(self, listener);
}

/* Each engine listens to both lines, so any further listener of SDA is something else. */
static bool admit_listeners(bus *self)
{
    for (const edge_listener *each = self->scl->listeners; each; each = each->next)
        if (!admit(self, each))
            return false;
    int sda_listeners = 0;
    for (const edge_listener *each = self->sda->listeners; each; each = each->next)
        sda_listeners += !each->ignores || !admit_bystander(self, each);
    return self->master && sda_listeners == self->engines &&
           (!self->ignored || self->ignored == &self->master->burst.backlog);
}

static bool is_driven_only_by(const net *line, int low_outputs)
{
    const int *counts = line->drive_counts;
    return counts[DRIVE_LOW] == low_outputs && !counts[DRIVE_HIGH] && counts[DRIVE_PULL_UP];
}

static bool has_no_other_drivers(const bus *self)
{
    const i2c_lines *master = &self->master->lines;
    const i2c_lines *partner = self->partner ? &self->partner->lines : NULL;
    return is_driven_only_by(self->scl,
                             holds_low(&master->scl) + (partner && holds_low(&partner->scl))) &&
           is_driven_only_by(self->sda,
                             holds_low(&master->sda) + (partner && holds_low(&partner->sda)));
}

static bool has_event_now(const bus *self)
{
    sim_time now = net_now(self->scl);
    return self->master->timer.time == now ||
           (self->partner &&
            (self->partner->set_sda.time == now || self->partner->release_scl.time == now));
}

/* Whether every slave that takes part is at the master's bit, and faces the right way. */
static bool slaves_are_in_step(const bus *self)
{
    bool reads = self->master->operation == I2C_READ;
    for (const edge_listener *each = self->scl->listeners; each; each = each->next) {
        const i2c_slave *slave = each->edge == i2c_slave_scl_edge ? each->owner : NULL;
        if (slave && slave->phase != I2C_IDLE &&
            (slave->clocks != self->master->clocks || (slave->phase == I2C_SENDING) != reads))
            return false;
    }
    return true;
}

static sim_time later(sim_time a, sim_time b)
{
    return a > b ? a : b;
}

/* NEVER if the partner does not let SCL go. */
static sim_time first_rise(const bus *self)
{
    const i2c_master *master = self->master;
    sim_time rise = master->step == I2C_STEP_RISE ? 0 : master->timer.time;
    if (master->step == I2C_STEP_DATA_HOLD && rise != NEVER)
        rise += i2c_master_low_time(master) - I2C_DATA_HOLD;
    if (self->partner && holds_low(&self->partner->lines.scl))
        rise = later(rise, self->partner->release_scl.time);
    return rise;
}

/* The first clock is already under way, and the others are the master's own. */
static i2c_clock_times shortest_times(const bus *self, sim_time rise)
{
    const i2c_master *master = self->master;
    sim_time low = i2c_master_low_time(master);
    sim_time fell = self->scl->edge_times[0];
    const sim_time *changes = self->sda->edge_times;
    sim_time hold = I2C_DATA_HOLD;
    for (int age = 0; age < NET_HISTORY && changes[age] >= fell; age++)
        hold = earlier(hold, changes[age] - fell);
    sim_time last_change = changes[0];
    if (master->step == I2C_STEP_DATA_HOLD) {
        hold = earlier(hold, master->timer.time - fell);
        last_change = master->timer.time;
    }
    if (self->partner && event_pending(&self->partner->set_sda)) {
        hold = earlier(hold, self->partner->set_sda.time - fell);
        last_change = later(last_change, self->partner->set_sda.time);
    }
    return (i2c_clock_times){
        .period = earlier(master->period, rise - self->scl->edge_times[1]),
        .low = earlier(low, rise - fell),
        .high = master->period - low,
        .data_hold = hold,
        .data_setup = earlier(low - I2C_DATA_HOLD, rise - last_change),
    };
}

/* Gives the time of the fall that ends the burst, or NEVER if there can be none. */
static sim_time plan(const bus *self)
{
    i2c_master *master = self->master;
    sim_time rise = first_rise(self);
    if (rise == NEVER || !slaves_are_in_step(self))
        return NEVER;
    i2c_clock_times least = shortest_times(self, rise);
    if (least.data_setup <= 0 || (self->port && !ddc_port_allows_burst(self->port, &least)))
        return NEVER;
    i2c_burst *burst = &master->burst;
    burst->partner = self->partner;
    burst->first_rise = rise;
    burst->last_clock = master->operation == I2C_READ && master->client->decides_ahead ? 9 : 8;
    return rise + (burst->last_clock - master->clocks - 1) * master->period + least.high;
}

void i2c_burst_consider(net *scl, net *sda)
{
    bus found = {.scl = scl, .sda = sda};
    if (scl->level || !admit_listeners(&found) || !has_no_other_drivers(&found) ||
        has_event_now(&found))
        return;
    bool is_stretched = found.partner && found.partner->waiting;
    sim_time end = is_stretched ? NEVER : plan(&found);
    if (is_stretched ? !holds_low(&found.partner->lines.scl) : end == NEVER)
        return;
    backlog *held = &found.master->burst.backlog;
    backlog_hold(held, &found.master->timer);
    if (found.partner) {
        backlog_hold(held, &found.partner->set_sda);
        backlog_hold(held, &found.partner->release_scl);
    }
    backlog_begin(held, scl, sda, end);
}

/* ---- Finishing ---- */

typedef struct sda_change {
    sim_time time; /* NEVER for none */
    bool level;
} sda_change;

/* If one releases SDA as the other pulls it, their order decides whether there is a glitch. */
static void change_sda(i2c_master *master, sda_change own, i2c_slave *partner, sda_change other)
{
    bool is_first = own.time < other.time || (own.time == other.time && partner &&
                                              master->timer.rank < partner->set_sda.rank);
    if (is_first)
        driver_set_unheard(&master->lines.sda, open_drain(own.level), own.time);
    if (partner && other.time != NEVER)
        driver_set_unheard(&partner->lines.sda, open_drain(other.level), other.time);
    if (!is_first && own.time != NEVER)
        driver_set_unheard(&master->lines.sda, open_drain(own.level), own.time);
}

/* Discards the backlog, and does what its events would up to the first rise of SCL. */
static void finish_first_clock(i2c_master *master)
{
    i2c_burst *burst = &master->burst;
    i2c_slave *partner = burst->partner;
    sda_change own = {master->step == I2C_STEP_DATA_HOLD ? master->timer.time : NEVER,
                      master->operation == I2C_READ || master->shift & 0x80};
    sda_change other = {partner ? partner->set_sda.time : NEVER, partner && partner->next_sda};
    backlog_discard(&burst->backlog);
    change_sda(master, own, partner, other);
    driver_set_unheard(&master->lines.scl, DRIVE_RELEASED, burst->first_rise);
    if (partner)
        driver_set_unheard(&partner->lines.scl, DRIVE_RELEASED, burst->first_rise);
}

static uint8_t shift_in(uint8_t shift, unsigned bits, int count)
{
    return (uint8_t)((unsigned)shift << count | bits);
}

static void update_listeners(const i2c_master *master, unsigned bits, int count)
{
    for (const edge_listener *each = master->lines.scl.net->listeners; each; each = each->next) {
        i2c_slave *slave = each->edge == i2c_slave_scl_edge ? each->owner : NULL;
        if (slave && slave->phase != I2C_IDLE) {
            slave->clocks = master->clocks;
            slave->shift = shift_in(slave->shift, bits, count);
            if (master->clocks == 9)
                slave->acknowledged = master->acknowledged;
        } else if (each->edge == ddc_port_scl_edge) {
            ddc_port_note_burst(each->owner);
        }
    }
}

static void finish(i2c_master *master)
{
    i2c_burst *burst = &master->burst;
    i2c_slave *partner = burst->partner;
    i2c_slave *sender = partner && partner->phase == I2C_SENDING ? partner : NULL;
    driver *output = sender ? &sender->lines.sda : &master->lines.sda;
    unsigned sent = master->operation == I2C_WRITE ? master->shift : sender ? sender->shift : 0xFF;
    sim_time low = i2c_master_low_time(master);
    int count = 8 - master->clocks;

    finish_first_clock(master);
    sim_time change = burst->first_rise + master->period - low + I2C_DATA_HOLD;
    for (int bit = 1; bit < count; bit++, change += master->period)
        if ((sent ^ sent >> 1) << bit & 0x80)
            driver_set_unheard(output, open_drain(sent << bit & 0x80), change);
    if (burst->last_clock == 9) {
        master->acknowledged = master->client->acknowledges(master->owner);
        change_sda(master, (sda_change){change, !master->acknowledged}, sender,
                   (sda_change){change, true});
    }
    if (sender)
        sender->next_sda = !holds_low(output);
    net_add_unheard_pulses(master->lines.scl.net, burst->last_clock - master->clocks - 1,
                           master->period, low);

    unsigned bits = sent >> (8 - count);
    master->shift = shift_in(master->shift, bits, count);
    master->clocks = burst->last_clock;
    master->step = I2C_STEP_HIGH;
    update_listeners(master, bits, count);
    burst->finished++;
}

static void backlog_is_due(void *owner)
{
    i2c_master *master = owner;
    if (master->burst.backlog.has_fired) {
        backlog_end(&master->burst.backlog);
        return;
    }
    finish(master);
    master->timer.fire(master);
}

void i2c_burst_init(i2c_master *master)
{
    backlog_init(&master->burst.backlog, &master->timer, backlog_is_due, master);
}
