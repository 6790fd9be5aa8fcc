/* §15: a channel's registers, buffers and modes. */
#include "chip/nt6862/channel.h"

#include "chip/nt6862/names.h"

enum { CON_HIGH_BITS = CON_ENDDC | CON_MD1_2 };

static interrupt_group group_of(const nt6862_channel *self)
{
    return self->index ? GROUP_IRQ1 : GROUP_IRQ0;
}

void nt6862_channel_request(nt6862_channel *self, uint8_t flag)
{
    nt6862_request(self->interrupts, group_of(self), flag);
}

void nt6862_channel_request_under(nt6862_channel *self, uint8_t flag, int which, int choice)
{
    if (!(self->interrupts->flags[group_of(self)] & flag) && chip_meet(self->chip, which) == choice)
        nt6862_channel_request(self, flag);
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

bool nt6862_channel_has_byte(nt6862_channel *self)
{
    if (self->tx_full_under != 0 && self->tx_full_under != FULL_UNDER_ALL) {
        int choice = chip_meet(self->chip, READING_TXDAT_LEFTOVER);
        self->tx_full_under = self->tx_full_under >> choice & 1 ? FULL_UNDER_ALL : 0;
    }
    return self->tx_full_under != 0;
}

uint8_t nt6862_channel_load(nt6862_channel *self)
{
    self->tx_full_under = 0;
    return self->written[TXDAT];
}

void nt6862_channel_receive(nt6862_channel *self, uint8_t byte, received kind)
{
    self->shifted_in = byte;
    self->in_shift_register = kind;
    self->shifted_in_is_flagged = false;
    if (kind != DATA)
        return;
    if (self->in_rxdat == AN_ADDRESS &&
        chip_meet(self->chip, READING_UNREAD_ADDRESS) == UNREAD_ADDRESS_OVERWRITTEN)
        self->in_rxdat = NOTHING;
    if (self->in_rxdat != NOTHING &&
        chip_meet(self->chip, READING_INTRX_WHEN_FULL) == INTRX_WHEN_FULL_NINTH_CLOCK) {
        self->shifted_in_is_flagged = true;
        nt6862_channel_request(self, INTRX);
    }
}

/* Inferred: an address that was never read gives way to the next address. */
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
    if (!self->shifted_in_is_flagged)
        nt6862_channel_request(self, kind == DATA ? INTRX : INTA);
    return true;
}

void nt6862_channel_enter_ddc2b(nt6862_channel *self)
{
    if (self->port.mode == DDC_1)
        nt6862_channel_drop_under(self, TXDAT_LEFTOVER_DROPPED);
    ddc_port_set_mode(&self->port, DDC_2B);
}

/* Drops whatever transfer is under way. `mode` is DDC_OFF or DDC_1. */
static void restart_in_mode(nt6862_channel *self, ddc_mode mode)
{
    if (mode == DDC_OFF && (self->port.mode == DDC_1 || self->slave_sends))
        nt6862_channel_drop_under(self, TXDAT_LEFTOVER_DROPPED);
    self->slave_sends = false;
    self->hears_foreign_transfer = false;
    self->is_master = false;
    self->in_shift_register = NOTHING;
    ddc_port_set_mode(&self->port, mode);
    i2c_master_enable(&self->master, mode != DDC_OFF);
}

/* §15.2: from DDC1 or slave mode. Inferred: RXDAT counts as read. */
static void become_master(nt6862_channel *self)
{
    self->is_master = true;
    nt6862_channel_enter_ddc2b(self);
    nt6862_slave_end_read(self);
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

/* A channel that begins in DDC2B has not left DDC1, so it keeps a byte that was put in advance. */
static void enable(nt6862_channel *self, uint8_t value)
{
    restart_in_mode(self, DDC_1);
    bool begins_as_master = !(self->written[CLK] & CLK_MODE);
    if (begins_as_master ||
        (!(value & CON_MD1_2) &&
         chip_meet(self->chip, READING_ENABLE_WITH_MD_0) == ENABLE_WITH_MD_0_DDC2B))
        ddc_port_set_mode(&self->port, DDC_2B);
}

/* Inferred: writing 0 to MD1/2 enters DDC2B without INTS, and a master ignores the bit. */
static void write_con(nt6862_channel *self, uint8_t value)
{
    self->status &= (uint8_t) ~(value & (CON_START | CON_STOP));
    chip_doubt_next_read(self->chip, READING_CON_HIGH_BITS, self->index ? CH1CON : CH0CON,
                         (value & CON_HIGH_BITS) != CON_HIGH_BITS);
    if (value & CON_ENDDC)
        restart_in_mode(self, DDC_OFF);
    else if (self->port.mode == DDC_OFF)
        enable(self, value);
    else if (!(value & CON_MD1_2))
        nt6862_channel_enter_ddc2b(self);
    else if (!self->is_master)
        restart_in_mode(self, DDC_1);
    nt6862_channel_follow_mode_bit(self);
}

/* §15.4 */
static void write_clk(nt6862_channel *self, uint8_t value)
{
    i2c_master_set_period(&self->master,
                          chip_scaled(self->chip, 2500 * NANOSECOND << (value & CLK_DDC2BR)));
    if (self->is_master)
        nt6862_master_write_clk(self, value);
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
        self->tx_full_under = FULL_UNDER_ALL;
        resume(self);
    }
}

uint8_t nt6862_channel_peek(const nt6862_channel *self, channel_register which)
{
    if (which == RXDAT)
        return self->rxdat;
    bool reads_back = chip_choice(self->chip, READING_CON_HIGH_BITS) == CON_HIGH_BITS_WRITTEN;
    return self->status | (reads_back ? self->written[CON] & CON_HIGH_BITS : CON_HIGH_BITS);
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
    self->tx_full_under = 0;
    self->rxdat = 0;
    self->in_rxdat = NOTHING;
}

void nt6862_channel_serialize(nt6862_channel *self, serializer *s)
{
    serialize_byte(s, &self->status);
    if (serializer_has_version(s, 2)) {
        self->tx_full_under = (uint8_t)serialize_choice(s, self->tx_full_under, FULL_UNDER_ALL);
        serialize_bool(s, &self->shifted_in_is_flagged);
        serialize_bool(s, &self->hears_foreign_transfer);
        serialize_bool(s, &self->txack_at_first_bit);
    } else {
        bool is_full = false;
        serialize_bool(s, &is_full);
        self->tx_full_under = is_full ? FULL_UNDER_ALL : 0;
        self->shifted_in_is_flagged = false;
        self->hears_foreign_transfer = false;
        self->txack_at_first_bit = self->written[CON] & CON_TXACK;
    }
    serialize_byte(s, &self->rxdat);
    self->in_rxdat = (received)serialize_choice(s, self->in_rxdat, DATA);
    serialize_byte(s, &self->shifted_in);
    self->in_shift_register = (received)serialize_choice(s, self->in_shift_register, DATA);
    ddc_port_serialize(&self->port, s);
    serialize_bool(s, &self->slave_sends);
    /* Version 1 left this set after a read. */
    if (!serializer_has_version(s, 2) && self->port.slave.phase == I2C_IDLE)
        self->slave_sends = false;
    i2c_master_serialize(&self->master, s);
    serialize_bool(s, &self->is_master);
    self->task = (master_task)serialize_choice(s, self->task, SEND_LAST);
    serialize_bool(s, &self->sending_address);
    serialize_bool(s, &self->restart_wanted);
}
