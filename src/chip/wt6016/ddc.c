/* DDC Interface. The numbers are those of its list of operations in DDC2B. */
#include "chip/wt6016/wt6016.h"

/* DDCCON, read and written. */
enum { STOP = 0x08, START = 0x10, RW = 0x20, ADDR = 0x40, DDC2B = 0x80, ENACK = 0x01 };

enum { EDID_ADDRESS = 0x50, VSYNCS_TO_DDC1 = 128 };

static wt6016_ddc *ddc_of(const chip *c)
{
    return &((wt6016 *)c->state)->ddc;
}

bool wt6016_ddc_interrupts(const chip *c)
{
    const wt6016_ddc *self = ddc_of(c);
    return self->port.mode == DDC_1 ? self->buffer_is_empty : self->waits;
}

uint8_t wt6016_ddc_status(const chip *c)
{
    return ddc_of(c)->status | (ddc_of(c)->port.mode == DDC_2B ? DDC2B : 0);
}

/* Inferred: without a new byte, the last is sent again. */
static uint8_t next_ddc1_byte(void *owner)
{
    chip *c = owner;
    if (ddc_of(c)->buffer_is_empty && ddc_of(c)->has_ddc1_data)
        chip_report(c, INCIDENT_DDC1_UNDERRUN, SDA1);
    ddc_of(c)->buffer_is_empty = true;
    wt6016_update_interrupts(c);
    return c->written[DDCDATA];
}

static void switched(void *owner)
{
    ddc_of(owner)->idle_vsyncs = 0;
    ddc_of(owner)->unbroken_vsyncs = 0;
    wt6016_update_interrupts(owner);
}

/* A burst may put this off, since Vsync reads SCL before it counts. */
static void scl_falls_in_ddc2b(void *owner)
{
    ddc_of(owner)->unbroken_vsyncs = 0;
}

/* Gives true if it is time to go back to DDC1. The choices part when only one count is full. */
static bool count_idle_vsync(chip *c)
{
    wt6016_ddc *self = ddc_of(c);
    if (++self->unbroken_vsyncs >= VSYNCS_TO_DDC1)
        return true;
    if (self->idle_vsyncs < VSYNCS_TO_DDC1 && ++self->idle_vsyncs == VSYNCS_TO_DDC1)
        chip_meet(c, READING_FALL_BACK_COUNT);
    return self->idle_vsyncs >= VSYNCS_TO_DDC1 &&
           chip_choice(c, READING_FALL_BACK_COUNT) == FALL_BACK_COUNT_KEPT;
}

void wt6016_ddc_vsync(void *owner)
{
    chip *c = owner;
    wt6016_ddc *self = ddc_of(c);
    ddc_port_clock(&self->port);
    if (self->port.mode != DDC_2B || self->locked || !net_level(&c->pins[SCL1]) ||
        !count_idle_vsync(c))
        return;
    self->waits = false;
    ddc_port_set_mode(&self->port, DDC_1);
    wt6016_update_interrupts(c);
}

/* Operation (1) of the datasheet's list. */
static void start(void *owner)
{
    ddc_of(owner)->status |= START;
}

static void stop(void *owner)
{
    ddc_of(owner)->status |= STOP;
    ddc_of(owner)->waits = true;
    wt6016_update_interrupts(owner);
}

/* Operations (2) to (4). Inferred: where both addresses match, ADDR is 0. */
static bool acknowledges(void *owner, i2c_phase phase, uint8_t byte)
{
    chip *c = owner;
    wt6016_ddc *self = ddc_of(c);
    if (phase == I2C_ADDRESS) {
        if (byte >> 1 != EDID_ADDRESS && byte >> 1 != c->written[DDCCON] >> 1)
            return false;
        self->locked = true;
        self->status &= (uint8_t) ~(ADDR | RW);
        self->status |= (uint8_t)((byte >> 1 == EDID_ADDRESS ? 0 : ADDR) | (byte & 1 ? RW : 0));
    }
    return chip_bit(c, DDCCON, ENACK);
}

/* The doubt lasts until the buffer is read, sent or filled anew. */
static void doubt_buffer(chip *c, bool is_doubtful)
{
    chip_doubt_next_read(c, READING_DDC_ADDRESS_BYTE, DDCDATA, is_doubtful);
}

static void store_address(chip *c, uint8_t address)
{
    if (c->written[DDCDATA] != address)
        doubt_buffer(c, true);
    if (chip_choice(c, READING_DDC_ADDRESS_BYTE) == DDC_ADDRESS_BYTE_STORED)
        c->written[DDCDATA] = address;
}

static void fill_buffer(chip *c, uint8_t byte)
{
    c->written[DDCDATA] = byte;
    doubt_buffer(c, false);
}

static void send_buffer(chip *c)
{
    chip_note_doubtful_read(c, DDCDATA);
    i2c_slave_send(&ddc_of(c)->port.slave, c->written[DDCDATA]);
}

/* Operations (5) and (6). Inferred: a refused byte ends the transfer. */
static void byte_done(void *owner, i2c_phase phase, uint8_t byte, bool acknowledged)
{
    chip *c = owner;
    wt6016_ddc *self = ddc_of(c);
    if (phase == I2C_ADDRESS)
        store_address(c, byte);
    else
        self->status &= (uint8_t)~START;
    if (phase == I2C_RECEIVING)
        fill_buffer(c, byte);
    if (!acknowledged)
        i2c_slave_leave(&self->port.slave);
    self->waits |= acknowledged;
    wt6016_update_interrupts(c);
}

static const ddc_port_client client = {
    .slave = {start, stop, acknowledges, byte_done},
    .next_ddc1_byte = next_ddc1_byte,
    .switched = switched,
    .scl_falls_in_ddc2b = scl_falls_in_ddc2b,
    .loads_with_null_bit = true,
};

void wt6016_ddc_init(chip *c)
{
    ddc_port *port = &ddc_of(c)->port;
    ddc_port_init(port, c->sim, &c->pins[SCL1], &c->pins[SDA1], 0, &client, c);
    port->slave.data_setup = WT6016_DATA_SETUP;
}

static void go_to_initial_condition(chip *c)
{
    wt6016_ddc *self = ddc_of(c);
    ddc_port_set_mode(&self->port, DDC_OFF);
    fill_buffer(c, 0xFF);
    self->status = ADDR;
    self->buffer_is_empty = true;
    self->has_ddc1_data = false;
    self->waits = false;
    self->locked = false;
}

/* Inferred: RDDC keeps the programmed address and ENACK. Port D holds the interface in reset. */
void wt6016_ddc_configure(chip *c)
{
    bool is_port = chip_bit(c, PORTD, PORTD_ENPD);
    bool held = is_port || chip_bit(c, INTCON, INTCON_RDDC);
    if (held)
        go_to_initial_condition(c);
    driver_connect(&c->ports[SCL1], is_port);
    driver_connect(&c->ports[SDA1], is_port);
    if (!held && ddc_of(c)->port.mode == DDC_OFF)
        ddc_port_set_mode(&ddc_of(c)->port, DDC_1);
}

void wt6016_ddc_reset(chip *c)
{
    go_to_initial_condition(c);
    wt6016_ddc_configure(c);
}

/* Operations (6) and (7). */
void wt6016_ddc_write(chip *c, uint8_t address)
{
    wt6016_ddc *self = ddc_of(c);
    if (address == DDCDATA) {
        doubt_buffer(c, false);
        self->buffer_is_empty &= self->port.mode != DDC_1;
        self->has_ddc1_data |= self->port.mode == DDC_1;
        return;
    }
    self->waits = false;
    self->status &= (uint8_t)~STOP;
    if (self->port.slave.waiting && self->status & RW)
        send_buffer(c);
    else if (self->port.slave.waiting)
        i2c_slave_receive(&self->port.slave);
}

void wt6016_ddc_serialize(chip *c, serializer *s)
{
    wt6016_ddc *self = ddc_of(c);
    ddc_port_serialize(&self->port, s);
    serialize_byte(s, &self->status);
    serialize_bool(s, &self->buffer_is_empty);
    serialize_bool(s, &self->has_ddc1_data);
    serialize_bool(s, &self->waits);
    serialize_bool(s, &self->locked);
    serialize_counter(s, &self->idle_vsyncs);
    if (serializer_has_version(s, 2))
        serialize_counter(s, &self->unbroken_vsyncs);
    else
        self->unbroken_vsyncs = self->idle_vsyncs;
}

ddc_port *wt6016_ddc_port(chip *c, int channel)
{
    (void)channel;
    return &ddc_of(c)->port;
}
