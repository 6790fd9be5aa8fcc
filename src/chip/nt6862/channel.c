/* A channel's registers, buffers and modes, and DDC1 (§15, §15.1). */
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

/* §15.1: without a new byte, the last is sent again. */
static uint8_t next_ddc1_byte(void *owner)
{
    nt6862_channel_request(owner, INTTX);
    return nt6862_channel_load(owner);
}

void nt6862_channel_vsync(nt6862_channel *self)
{
    if (self->mode == MODE_DDC1)
        ddc1_shifter_clock(&self->ddc1);
}

static void leave_ddc1_quietly(nt6862_channel *self, channel_mode mode)
{
    event_cancel(&self->scl_stayed_low);
    /* Still in DDC1, so that the rise of SDA does not count as a STOP. */
    ddc1_shifter_reset(&self->ddc1);
    self->mode = mode;
}

void nt6862_channel_leave_ddc1(nt6862_channel *self)
{
    leave_ddc1_quietly(self, MODE_SLAVE);
    nt6862_channel_request(self, INTS);
}

static void scl_stayed_low(void *owner)
{
    nt6862_channel_leave_ddc1(owner);
}

/* §15: "a low pulse greater than 500ns". */
static void scl_edge(void *owner, bool level)
{
    nt6862_channel *self = owner;
    if (level || self->mode != MODE_DDC1)
        event_cancel(&self->scl_stayed_low);
    else
        event_after(&self->scl_stayed_low, chip_scaled(self->chip, 500 * NANOSECOND) + 1);
}

/* Drops whatever transfer is under way. MODE_OFF or MODE_DDC1. */
static void start_over(nt6862_channel *self, channel_mode mode)
{
    self->mode = MODE_OFF;
    self->in_shift_register = NOTHING;
    leave_ddc1_quietly(self, MODE_OFF);
    i2c_slave_enable(&self->slave, false);
    i2c_master_enable(&self->master, false);
    tap_move(&self->scl, mode == MODE_OFF ? NULL : self->slave.lines.scl.net);
    if (mode == MODE_OFF)
        return;
    self->mode = mode;
    i2c_slave_enable(&self->slave, true);
    i2c_master_enable(&self->master, true);
    scl_edge(self, i2c_scl(&self->slave.lines));
}

/* §15.2: from DDC1 or slave mode. Inferred: RXDAT counts as read. */
static void become_master(nt6862_channel *self)
{
    leave_ddc1_quietly(self, MODE_MASTER);
    i2c_slave_leave(&self->slave);
    self->in_rxdat = NOTHING;
    self->in_shift_register = NOTHING;
    self->task = SEND_ADDRESS;
    self->restart_wanted = false;
    i2c_master_start(&self->master);
}

static void go_on(nt6862_channel *self)
{
    if (self->mode == MODE_SLAVE && self->slave.waiting)
        nt6862_slave_go_on(self);
    else if (self->mode == MODE_MASTER)
        nt6862_master_go_on(self);
}

void nt6862_channel_follow_mode_bit(nt6862_channel *self)
{
    if (!(self->written[CLK] & CLK_MODE) && (self->mode == MODE_DDC1 || self->mode == MODE_SLAVE))
        become_master(self);
}

/* Inferred: writing 0 to MD1/2 enters DDC2B without INTS, and a master ignores the bit. */
static void write_con(nt6862_channel *self, uint8_t value)
{
    self->status &= (uint8_t) ~(value & (CON_START | CON_STOP));
    if (value & CON_ENDDC) {
        start_over(self, MODE_OFF);
        return;
    }
    if (self->mode == MODE_OFF || (self->mode == MODE_SLAVE && value & CON_MD1_2))
        start_over(self, MODE_DDC1);
    if (self->mode == MODE_DDC1 && !(value & CON_MD1_2))
        leave_ddc1_quietly(self, MODE_SLAVE);
    nt6862_channel_follow_mode_bit(self);
}

/* §15.4. Inferred: each write of 0 to /RSTART asks for one repeated START. */
static void write_clk(nt6862_channel *self, uint8_t value)
{
    self->master.period = chip_scaled(self->chip, 2500 * NANOSECOND << (value & CLK_DDC2BR));
    if (self->mode == MODE_MASTER && self->task == SEND_DATA && !(value & CLK_RSTART))
        self->restart_wanted = true;
    if (self->mode == MODE_MASTER)
        nt6862_master_go_on(self);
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
        go_on(self);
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
        go_on(self);
}

void nt6862_channel_init(nt6862_channel *self, chip *owner, nt6862_interrupts *interrupts,
                         int index)
{
    self->chip = owner;
    self->interrupts = interrupts;
    self->index = index;
    self->written = &owner->written[index ? CH1ADDR : CH0ADDR];
    net *scl = &owner->pins[index ? SCL1 : SCL0];
    net *sda = &owner->pins[index ? SDA1 : SDA0];
    /* tDD is 200 to 500 ns. With Vsync's filter, this makes 300. */
    ddc1_shifter_init(&self->ddc1, owner->sim, sda, 175 * NANOSECOND, next_ddc1_byte, self);
    tap_init(&self->scl, NULL, scl_edge, NULL, self);
    event_init(&self->scl_stayed_low, owner->sim, STAGE_BLOCK, scl_stayed_low, self);
    i2c_slave_init(&self->slave, owner->sim, scl, sda, &nt6862_slave_client, self);
    i2c_master_init(&self->master, owner->sim, scl, sda, &nt6862_master_client, self);
}

void nt6862_channel_reset(nt6862_channel *self)
{
    start_over(self, MODE_OFF);
    write_clk(self, self->written[CLK]);
    self->status = CON_SRW;
    self->tx_full = false;
    self->rxdat = 0;
    self->in_rxdat = NOTHING;
}
