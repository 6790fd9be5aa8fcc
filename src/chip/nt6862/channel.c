/* §15: a channel's registers, buffers and modes. */
#include "chip/nt6862/channel.h"

#include "chip/nt6862/names.h"

void nt6862_channel_request(nt6862_channel *self, uint8_t flag)
{
    nt6862_request(self->interrupts, self->index ? GROUP_IRQ1 : GROUP_IRQ0, flag);
}

/* Inferred: RXACK is the level of the acknowledge bit. */
void nt6862_channel_note_ack(nt6862_channel *self, bool acknowledged)
{
    self->status &= (uint8_t)~CON_RXACK;
    if (acknowledged)
        return;
    self->status |= CON_RXACK;
    nt6862_channel_request(self, INTNAK);
}

uint8_t nt6862_channel_load(nt6862_channel *self)
{
    self->tx_full = false;
    return self->written[TXDAT];
}

/* Inferred: an address that was never read gives way to the next address, but not to data. */
bool nt6862_channel_unload(nt6862_channel *self)
{
    received kind = self->in_shift_register;
    if (kind == NOTHING)
        return true;
    if (self->in_rxdat == DATA || (self->in_rxdat == AN_ADDRESS && kind == DATA))
        return false;
    self->rxdat = self->shifted_in;
    self->in_rxdat = kind;
    self->in_shift_register = NOTHING;
    nt6862_channel_request(self, kind == DATA ? INTRX : INTA);
    return true;
}

/* Drops whatever transfer is under way. `mode` is DDC_OFF or DDC_1. */
static void restart_in_mode(nt6862_channel *self, ddc_mode mode)
{
    self->is_master = false;
    self->in_shift_register = NOTHING;
    ddc_port_set_mode(&self->port, mode);
    i2c_master_enable(&self->master, mode != DDC_OFF);
}

/* §15.2: from DDC1 or slave mode. Inferred: RXDAT counts as read. */
static void become_master(nt6862_channel *self)
{
    self->is_master = true;
    ddc_port_set_mode(&self->port, DDC_2B);
    i2c_slave_leave(&self->port.slave);
    self->in_rxdat = NOTHING;
    self->in_shift_register = NOTHING;
    self->task = SEND_ADDRESS;
    self->restart_wanted = false;
    i2c_master_start(&self->master);
}

static void resume(nt6862_channel *self)
{
    if (self->is_master)
        nt6862_master_resume(self);
    else if (self->port.slave.waiting)
        nt6862_slave_resume(self);
}

void nt6862_channel_follow_mode_bit(nt6862_channel *self)
{
    if (!(self->written[CLK] & CLK_MODE) && self->port.mode != DDC_OFF && !self->is_master)
        become_master(self);
}

/* Inferred: writing 0 to MD1/2 enters DDC2B without INTS, and a master ignores the bit. */
static void write_con(nt6862_channel *self, uint8_t value)
{
    self->status &= (uint8_t) ~(value & (CON_START | CON_STOP));
    if (value & CON_ENDDC) {
        restart_in_mode(self, DDC_OFF);
        return;
    }
    if (self->port.mode == DDC_OFF || (!self->is_master && value & CON_MD1_2))
        restart_in_mode(self, DDC_1);
    if (!(value & CON_MD1_2))
        ddc_port_set_mode(&self->port, DDC_2B);
    nt6862_channel_follow_mode_bit(self);
}

/* §15.4. Inferred: each write of 0 to /RSTART asks for one repeated START. */
static void write_clk(nt6862_channel *self, uint8_t value)
{
    self->master.period = chip_scaled(self->chip, 2500 * NANOSECOND << (value & CLK_DDC2BR));
    if (self->is_master && self->task == SEND_DATA && !(value & CLK_RSTART))
        self->restart_wanted = true;
    if (self->is_master)
        nt6862_master_resume(self);
    else
        nt6862_channel_follow_mode_bit(self);
}

void nt6862_channel_write(nt6862_channel *self, channel_register which, uint8_t value)
{
    if (which == CON) {
        write_con(self, value);
    } else if (which == CLK) {
        write_clk(self, value);
    } else if (which == TXDAT) {
        self->tx_full = true;
        resume(self);
    }
}

uint8_t nt6862_channel_peek(const nt6862_channel *self, channel_register which)
{
    return which == RXDAT ? self->rxdat : self->status;
}

void nt6862_channel_was_read(nt6862_channel *self, channel_register which)
{
    if (which != RXDAT)
        return;
    self->in_rxdat = NOTHING;
    if (self->in_shift_register != NOTHING)
        resume(self);
}

void nt6862_channel_init(nt6862_channel *self, chip *owner, nt6862_interrupts *interrupts,
                         int index)
{
    self->chip = owner;
    self->interrupts = interrupts;
    self->index = index;
    self->written = &owner->written[index ? CH1ADDR : CH0ADDR];
    net *scl = &owner->pins[owner->variant->family->buses[index].scl];
    net *sda = &owner->pins[owner->variant->family->buses[index].sda];
    /* §15: "a low pulse greater than 500ns". */
    ddc_port_init(&self->port, owner->sim, scl, sda, chip_scaled(owner, 500 * NANOSECOND) + 1,
                  &nt6862_port_client, self);
    i2c_master_init(&self->master, owner->sim, scl, sda, &nt6862_master_client, self);
}

void nt6862_channel_reset(nt6862_channel *self)
{
    restart_in_mode(self, DDC_OFF);
    write_clk(self, self->written[CLK]);
    self->status = CON_SRW;
    self->tx_full = false;
    self->rxdat = 0;
    self->in_rxdat = NOTHING;
}

void nt6862_channel_serialize(nt6862_channel *self, serializer *s)
{
    serialize_byte(s, &self->status);
    serialize_bool(s, &self->tx_full);
    serialize_byte(s, &self->rxdat);
    self->in_rxdat = (received)serialize_choice(s, self->in_rxdat, DATA);
    serialize_byte(s, &self->shifted_in);
    self->in_shift_register = (received)serialize_choice(s, self->in_shift_register, DATA);
    ddc_port_serialize(&self->port, s);
    serialize_bool(s, &self->slave_sends);
    i2c_master_serialize(&self->master, s);
    serialize_bool(s, &self->is_master);
    self->task = (master_task)serialize_choice(s, self->task, FINISH);
    serialize_bool(s, &self->sending_address);
    serialize_bool(s, &self->restart_wanted);
}
