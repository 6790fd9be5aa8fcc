#include "periph/i2c/ddc_port.h"

/* All AC tables allow 200 to 500 ns from Vsync to valid data. With its filter, this makes 300. */
#define DDC1_DATA_DELAY (175 * NANOSECOND)

static void notify_watcher(const ddc_port *self, ddc_bus_event what)
{
    if (self->watch)
        self->watch(self->watcher, what);
}

/* In DDC1, SCL is high, so the port's own data looks like STARTs and STOPs. */
static void start(void *owner)
{
    ddc_port *self = owner;
    if (ddc1_shifter_holds_sda(&self->ddc1)) {
        i2c_slave_leave(&self->slave);
    } else if (self->mode != DDC_OFF) {
        notify_watcher(self, DDC_STARTS);
        self->client->slave.start(self->owner);
    }
}

static void stop(void *owner)
{
    ddc_port *self = owner;
    notify_watcher(self, DDC_STOPS);
    if (self->mode == DDC_2B)
        self->client->slave.stop(self->owner);
}

static bool acknowledges(void *owner, i2c_phase phase, uint8_t byte)
{
    ddc_port *self = owner;
    return self->mode == DDC_2B && self->client->slave.acknowledges(self->owner, phase, byte);
}

static void byte_done(void *owner, i2c_phase phase, uint8_t byte, bool acknowledged)
{
    ddc_port *self = owner;
    self->client->slave.byte_done(self->owner, phase, byte, acknowledged);
}

static const i2c_slave_client slave_client = {start, stop, acknowledges, byte_done};

static void scl_stayed_low(void *owner)
{
    ddc_port *self = owner;
    ddc_port_set_mode(self, DDC_2B);
    self->client->switched(self->owner);
}

static void follow_scl(ddc_port *self, bool level)
{
    if (level || self->mode != DDC_1)
        event_cancel(&self->scl_stayed_low);
    else
        event_after(&self->scl_stayed_low, self->switch_delay);
}

void ddc_port_scl_edge(void *owner, bool level)
{
    ddc_port *self = owner;
    notify_watcher(self, level ? DDC_SCL_RISES : DDC_SCL_FALLS);
    follow_scl(self, level);
    if (!level && self->mode == DDC_2B && self->client->scl_falls_in_ddc2b)
        self->client->scl_falls_in_ddc2b(self->owner);
}

bool ddc_port_allows_burst(const ddc_port *self, const i2c_clock_times *least)
{
    return self->mode == DDC_2B && !event_pending(&self->scl_stayed_low) &&
           (!self->client->allows_burst || self->client->allows_burst(self->owner)) &&
           (!self->watch || self->watcher_allows_burst(self->watcher, least));
}

void ddc_port_note_burst(const ddc_port *self)
{
    notify_watcher(self, DDC_BURST_PASSES);
}

void ddc_port_init(ddc_port *self, sim *world, net *scl, net *sda, sim_time switch_delay,
                   const ddc_port_client *client, void *owner)
{
    *self = (ddc_port){.switch_delay = switch_delay, .client = client, .owner = owner};
    ddc1_shifter_init(&self->ddc1, world, sda, DDC1_DATA_DELAY, client->next_ddc1_byte, owner);
    self->ddc1.loads_with_null_bit = client->loads_with_null_bit;
    listener_init(&self->scl, NULL, ddc_port_scl_edge, NULL, self);
    event_init(&self->scl_stayed_low, world, STAGE_BLOCK, scl_stayed_low, self);
    i2c_slave_init(&self->slave, world, scl, sda, &slave_client, self);
}

void ddc_port_set_mode(ddc_port *self, ddc_mode mode)
{
    if (mode == self->mode)
        return;
    ddc_port_end_burst(self);
    if (mode != DDC_2B)
        notify_watcher(self, DDC_TRANSFER_DROPPED);
    /* The port is off while it releases the lines, so that it does not take that for a STOP. */
    self->mode = DDC_OFF;
    ddc1_shifter_reset(&self->ddc1);
    if (mode != DDC_2B)
        i2c_slave_enable(&self->slave, false);
    i2c_slave_enable(&self->slave, mode != DDC_OFF);
    listener_move(&self->scl, mode == DDC_OFF ? NULL : self->slave.lines.scl.net);
    self->mode = mode;
    follow_scl(self, i2c_scl(&self->slave.lines));
}

void ddc_port_clock(ddc_port *self)
{
    if (self->mode == DDC_1)
        ddc1_shifter_clock(&self->ddc1);
}

void ddc_port_serialize(ddc_port *self, serializer *s)
{
    self->mode = (ddc_mode)serialize_choice(s, self->mode, DDC_2B);
    i2c_slave_serialize(&self->slave, s);
    ddc1_shifter_serialize(&self->ddc1, s);
    listener_serialize_on(&self->scl, s, self->slave.lines.scl.net);
    serialize_event(s, &self->scl_stayed_low);
}
