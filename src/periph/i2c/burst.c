#include "periph/i2c/burst.h"

#include "periph/i2c/ddc_port.h"
#include "periph/i2c/master.h"

/* ---- Who listens ---- */

static bool enrol(i2c_roster *self, const i2c_master *master, const edge_listener *listener)
{
    const net *sda = master->lines.sda.net;
    if (listener->edge == i2c_slave_scl_edge && self->slave_count < I2C_BURST_MAX_SLAVES) {
        i2c_slave *slave = self->slaves[self->slave_count++] = listener->owner;
        return slave->lines.sda.net == sda;
    }
    if (listener->edge == i2c_master_scl_edge && !self->other_master) {
        self->other_master = listener->owner;
        return self->other_master->lines.sda.net == sda;
    }
    if (listener->edge == ddc_port_scl_edge && !self->port) {
        self->port = listener->owner;
        return true;
    }
    return false;
}

static bool is_of_interest(const i2c_master *master, const edge_listener *listener)
{
    return listener->owner != master && listener->ignores != &master->burst.backlog;
}

/* Each engine listens to both lines, so any further listener of SDA is something else. */
static bool enrol_all(i2c_roster *self, const i2c_master *master)
{
    for (const edge_listener *each = master->lines.scl.net->listeners; each; each = each->next)
        if (is_of_interest(master, each) && !enrol(self, master, each))
            return false;
    int sda_listeners = 0;
    for (const edge_listener *each = master->lines.sda.net->listeners; each; each = each->next)
        sda_listeners += is_of_interest(master, each);
    return sda_listeners == self->slave_count + (self->other_master != NULL);
}

static bool listeners_allow_burst(i2c_master *master)
{
    i2c_roster *roster = &master->burst.roster;
    uint64_t moves = master->lines.scl.net->listener_moves + master->lines.sda.net->listener_moves;
    if (roster->listener_moves != moves) {
        *roster = (i2c_roster){.listener_moves = moves};
        roster->is_complete = enrol_all(roster, master);
    }
    /* A master that is off the bus only notes that the bus is busy. */
    const i2c_master *other = roster->other_master;
    return roster->is_complete && (!other || (other->step == I2C_STEP_OFF_BUS && other->bus_busy));
}

/* ---- Beginning ---- */

static bool holds_low(const driver *output)
{
    return output->idle == DRIVE_LOW;
}

static bool is_active(const i2c_slave *slave)
{
    return slave->phase == I2C_SENDING || slave->waiting || event_pending(&slave->set_sda) ||
           event_pending(&slave->release_scl);
}

/* False if there are several, or if a slave is at another bit or faces the wrong way. */
static bool find_partner(i2c_master *master)
{
    i2c_burst *burst = &master->burst;
    bool reads = master->operation == I2C_READ;
    burst->partner = NULL;
    for (int i = 0; i < burst->roster.slave_count; i++) {
        i2c_slave *slave = burst->roster.slaves[i];
        if (slave->phase != I2C_IDLE && !slave->waiting &&
            (slave->clocks != master->clocks || (slave->phase == I2C_SENDING) != reads))
            return false;
        if (!is_active(slave))
            continue;
        if (burst->partner)
            return false;
        burst->partner = slave;
    }
    return true;
}

static bool is_driven_only_by(const driver *own, const driver *partners)
{
    const int *counts = own->net->drive_counts;
    return counts[DRIVE_LOW] == holds_low(own) + (partners && holds_low(partners)) &&
           !counts[DRIVE_HIGH] && counts[DRIVE_PULL_UP];
}

static bool events_can_be_held(const i2c_master *master)
{
    const i2c_slave *partner = master->burst.partner;
    sim_time now = event_now(&master->timer);
    return master->timer.time != now &&
           (!partner || (partner->set_sda.time != now && partner->release_scl.time != now));
}

static sim_time later(sim_time a, sim_time b)
{
    return a > b ? a : b;
}

/* When the master lets SCL go; 0 if it has. */
static sim_time release_time(const i2c_master *master)
{
    if (master->step == I2C_STEP_RISE)
        return 0;
    bool is_next = master->step == I2C_STEP_LOW;
    return master->timer.time + (is_next ? 0 : i2c_master_low_time(master) - I2C_DATA_HOLD);
}

/* The first clock is already under way, and the others are the master's own. */
static i2c_clock_times shortest_times(const i2c_master *master, sim_time rise)
{
    const i2c_slave *partner = master->burst.partner;
    net *sda = master->lines.sda.net;
    sim_time fell = *net_history(master->lines.scl.net, 0);
    sim_time rose = *net_history(master->lines.scl.net, 1);
    sim_time low = i2c_master_low_time(master);
    sim_time first_change = fell + I2C_DATA_HOLD;
    sim_time last_change = *net_history(sda, 0);
    for (int age = 0; age < NET_HISTORY && *net_history(sda, age) >= fell; age++)
        first_change = earlier(first_change, *net_history(sda, age));
    if (master->step == I2C_STEP_DATA_HOLD) {
        first_change = earlier(first_change, master->timer.time);
        last_change = master->timer.time;
    }
    if (partner && event_pending(&partner->set_sda)) {
        first_change = earlier(first_change, partner->set_sda.time);
        last_change = later(last_change, partner->set_sda.time);
    }
    return (i2c_clock_times){
        .clocks = master->burst.last_clock - master->clocks,
        .period = earlier(master->period, rise - rose),
        .low = earlier(low, rise - fell),
        .high = master->period - low,
        .data_hold = first_change - fell,
        .data_setup = earlier(low - I2C_DATA_HOLD, rise - last_change),
    };
}

/* Gives the time of the fall that ends the burst, or NEVER if there can be none. */
static sim_time plan(i2c_master *master)
{
    i2c_burst *burst = &master->burst;
    sim_time rise = release_time(master);
    if (burst->partner && holds_low(&burst->partner->lines.scl))
        rise = later(rise, burst->partner->release_scl.time);
    if (rise - event_now(&master->timer) > SECOND)
        return NEVER;
    bool reads_on = master->operation == I2C_READ && master->client->decides_ahead;
    burst->last_clock = reads_on || master->clocks == 8 ? 9 : 8;
    burst->first_rise = rise;
    i2c_clock_times least = shortest_times(master, rise);
    const ddc_port *port = burst->roster.port;
    if (least.data_setup <= 0 || (port && !ddc_port_allows_burst(port, &least)))
        return NEVER;
    return rise + (least.clocks - 1) * master->period + least.high;
}

/* The acknowledge bit of a read is left out, since the master's owner may have to decide it. */
static bool is_in_low_time(const i2c_master *master)
{
    return master->step >= I2C_STEP_DATA_HOLD && master->step <= I2C_STEP_RISE &&
           ((master->operation == I2C_WRITE && master->clocks <= 8) ||
            (master->operation == I2C_READ && master->clocks < 8));
}

static void hold_events(i2c_master *master, sim_time end)
{
    i2c_burst *burst = &master->burst;
    backlog_hold(&burst->backlog, &master->timer);
    if (burst->partner) {
        backlog_hold(&burst->backlog, &burst->partner->set_sda);
        backlog_hold(&burst->backlog, &burst->partner->release_scl);
    }
    backlog_begin(&burst->backlog, master->lines.scl.net, master->lines.sda.net, end);
}

void i2c_burst_try_again(i2c_master *master)
{
    const i2c_lines *lines = &master->lines;
    if (!is_in_low_time(master) || lines->scl.net->level || !find_partner(master) ||
        !events_can_be_held(master))
        return;
    const i2c_slave *partner = master->burst.partner;
    if (!is_driven_only_by(&lines->scl, partner ? &partner->lines.scl : NULL) ||
        !is_driven_only_by(&lines->sda, partner ? &partner->lines.sda : NULL))
        return;
    bool is_stretched = partner && partner->waiting;
    sim_time end = is_stretched ? NEVER : plan(master);
    if (is_stretched ? holds_low(&partner->lines.scl) : end != NEVER)
        hold_events(master, end);
}

void i2c_burst_try(i2c_master *master)
{
    if (net_allows_backlog(master->lines.scl.net) && net_allows_backlog(master->lines.sda.net) &&
        listeners_allow_burst(master))
        i2c_burst_try_again(master);
}

/* ---- Finishing ---- */

typedef struct sda_change {
    sim_time time; /* NEVER for none */
    bool level;
} sda_change;

static inline void change_output(i2c_lines *lines, sda_change change)
{
    if (change.time != NEVER)
        driver_set_unheard(&lines->sda, open_drain(change.level), change.time);
}

/* If one releases SDA as the other pulls it, their order decides whether there is a glitch. */
static inline void change_sda(i2c_master *master, sda_change own, sda_change partners)
{
    i2c_slave *partner = master->burst.partner;
    if (!partner) {
        change_output(&master->lines, own);
    } else if (own.time < partners.time ||
               (own.time == partners.time && master->timer.rank < partner->set_sda.rank)) {
        change_output(&master->lines, own);
        change_output(&partner->lines, partners);
    } else {
        change_output(&partner->lines, partners);
        change_output(&master->lines, own);
    }
}

/* Discards the backlog, and does what its events would until the master has let SCL go. */
static void finish_low_time(i2c_master *master, sim_time rise)
{
    const i2c_slave *partner = master->burst.partner;
    sda_change own = {master->step == I2C_STEP_DATA_HOLD ? master->timer.time : NEVER,
                      master->operation == I2C_READ || master->clocks == 8 || master->shift & 0x80};
    sda_change partners = {partner ? partner->set_sda.time : NEVER, partner && partner->next_sda};
    backlog_discard(&master->burst.backlog);
    if (own.time != NEVER || partners.time != NEVER)
        change_sda(master, own, partners);
    driver_set_unheard(&master->lines.scl, DRIVE_RELEASED, rise);
    master->step = I2C_STEP_RISE;
}

i2c_master *i2c_burst_interrupt(backlog *held)
{
    i2c_master *master = held->due.owner;
    const i2c_slave *partner = master->burst.partner;
    sim_time now = event_now(&master->timer);
    if (held->end == NEVER && !held->has_fired && release_time(master) < now &&
        (!event_pending(&partner->set_sda) || partner->set_sda.time < now) &&
        !event_pending(&partner->release_scl))
        finish_low_time(master, NEVER);
    else
        backlog_end(held);
    return master;
}

static void receive_bits(i2c_master *master, unsigned bits, int count)
{
    const i2c_roster *roster = &master->burst.roster;
    master->shift = (uint8_t)((unsigned)master->shift << count | bits);
    master->clocks = master->burst.last_clock;
    master->step = I2C_STEP_HIGH;
    for (int i = 0; i < roster->slave_count; i++) {
        i2c_slave *slave = roster->slaves[i];
        if (slave->phase == I2C_IDLE)
            continue;
        slave->shift = (uint8_t)((unsigned)slave->shift << count | bits);
        slave->clocks = master->clocks;
        if (master->clocks == 9)
            slave->acknowledged = master->acknowledged;
    }
    if (roster->port)
        ddc_port_note_burst(roster->port);
}

/* The first of the `count` data bits is on the line already. Gives them all. */
static unsigned send_bits(i2c_master *master, int count)
{
    i2c_burst *burst = &master->burst;
    i2c_slave *sender =
        burst->partner && burst->partner->phase == I2C_SENDING ? burst->partner : NULL;
    driver *output = sender ? &sender->lines.sda : &master->lines.sda;
    unsigned sent = master->operation == I2C_WRITE ? master->shift : 0xFF;
    if (sender)
        sent = sender->shift;
    sim_time time =
        burst->first_rise + master->period - i2c_master_low_time(master) + I2C_DATA_HOLD;
    unsigned changes = (sent ^ sent >> 1) & 0xFF00U >> count;
    driver_toggle_unheard(output, (uint8_t)(changes << 1), time, master->period);
    if (burst->last_clock == 9) {
        time += (count - 1) * master->period;
        master->acknowledged = master->client->acknowledges(master->owner);
        change_sda(master, (sda_change){time, !master->acknowledged}, (sda_change){time, true});
    }
    if (sender)
        sender->next_sda = !holds_low(output);
    return sent >> (8 - count);
}

static void finish(i2c_master *master)
{
    i2c_burst *burst = &master->burst;
    finish_low_time(master, burst->first_rise);
    if (burst->partner)
        driver_set_unheard(&burst->partner->lines.scl, DRIVE_RELEASED, burst->first_rise);
    net_add_unheard_pulses(master->lines.scl.net, burst->last_clock - master->clocks - 1,
                           master->period, i2c_master_low_time(master));
    int count = 8 - master->clocks;
    if (count == 0)
        master->acknowledged = !master->lines.sda.net->level;
    receive_bits(master, count ? send_bits(master, count) : 0, count);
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
