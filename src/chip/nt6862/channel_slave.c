/* §15.1, §15.3: a channel in DDC1, and as DDC2B slave. */
#include "chip/nt6862/channel.h"
#include "chip/nt6862/names.h"

enum { DEFAULT_ADDRESS = 0xA0, READ_BIT = 0x01 };

/* §15.1: without a new byte, the last is sent again. */
static uint8_t next_ddc1_byte(void *owner)
{
    nt6862_channel *self = owner;
    if (!(self->tx_full_under >> chip_choice(self->chip, READING_TXDAT_LEFTOVER) & 1))
        chip_report(self->chip, INCIDENT_DDC1_UNDERRUN, self->index ? SDA1 : SDA0);
    nt6862_channel_request(self, INTTX);
    return nt6862_channel_load(self);
}

static void switched(void *owner)
{
    nt6862_channel_drop_under(owner, TXDAT_LEFTOVER_DROPPED);
    nt6862_channel_request(owner, INTS);
}

/* A read ends with the master's NAK, or is cut short by a START or STOP. */
void nt6862_slave_end_read(nt6862_channel *self)
{
    if (self->slave_sends)
        nt6862_channel_drop_under(self, TXDAT_LEFTOVER_DROPPED);
    self->slave_sends = false;
}

/* §11: a START ends DDC1 too. */
static void start(void *owner)
{
    nt6862_channel *self = owner;
    self->status |= CON_START;
    self->hears_foreign_transfer = false;
    nt6862_slave_end_read(self);
    if (self->port.mode != DDC_1)
        return;
    ddc_port_set_mode(&self->port, DDC_2B);
    switched(self);
}

static void stop(void *owner)
{
    nt6862_channel *self = owner;
    bool is_foreign = self->hears_foreign_transfer && !self->is_master;
    self->hears_foreign_transfer = false;
    nt6862_slave_end_read(self);
    if (is_foreign && chip_meet(self->chip, READING_FOREIGN_STOP) == FOREIGN_STOP_IGNORED)
        return;
    self->status |= CON_STOP;
    if (!self->is_master)
        nt6862_channel_request(self, INTSTOP);
}

/* The NT6862 lacks the register, and so keeps its reset value. */
static bool answers_default_address(const nt6862_channel *self)
{
    return self->chip->written[ISPREG] >> self->index & 1;
}

/*
 * §15.3: an address that does not match is stored too. Inferred: it replaces nothing that is
 * unread, and need not be read itself.
 */
static bool acknowledges(void *owner, i2c_phase phase, uint8_t byte)
{
    nt6862_channel *self = owner;
    if (self->is_master)
        return false;
    if (phase != I2C_ADDRESS)
        return !(self->written[CON] & CON_TXACK);
    int address = byte & ~READ_BIT;
    bool matches = address == (self->written[ADDR] & ~READ_BIT) ||
                   (address == DEFAULT_ADDRESS && answers_default_address(self));
    if (matches && self->written[CON] & CON_TXACK)
        matches =
            chip_meet(self->chip, READING_ADDRESS_WITH_TXACK) == ADDRESS_WITH_TXACK_ACKNOWLEDGED;
    self->hears_foreign_transfer = !matches;
    if (!matches && self->in_rxdat == NOTHING)
        self->rxdat = byte;
    return matches;
}

static void take_direction(nt6862_channel *self)
{
    self->slave_sends = self->rxdat & READ_BIT;
    self->status &= (uint8_t)~CON_SRW;
    if (!self->slave_sends)
        return;
    self->status |= CON_SRW;
    nt6862_channel_drop_under(self, TXDAT_LEFTOVER_DROPPED_AT_READ);
}

/* Called while the engine waits. If it is left waiting, it holds SCL. */
void nt6862_slave_resume(nt6862_channel *self)
{
    bool addressed = self->in_shift_register == AN_ADDRESS;
    if (!nt6862_channel_unload(self))
        return;
    if (addressed)
        take_direction(self);
    if (!self->slave_sends) {
        i2c_slave_receive(&self->port.slave);
        return;
    }
    nt6862_channel_request(self, INTTX);
    if (nt6862_channel_has_byte(self))
        i2c_slave_send(&self->port.slave, nt6862_channel_load(self));
}

static void byte_done(void *owner, i2c_phase phase, uint8_t byte, bool acknowledged)
{
    nt6862_channel *self = owner;
    if (phase == I2C_SENDING) {
        nt6862_channel_note_ack(self, acknowledged);
        if (!acknowledged) {
            nt6862_slave_end_read(self);
            nt6862_channel_request_under(self, INTTX, READING_INTTX_AFTER_NAK, INTTX_AFTER_NAK_YES);
            i2c_slave_leave(&self->port.slave);
            return;
        }
    } else {
        nt6862_channel_receive(self, byte, phase == I2C_ADDRESS ? AN_ADDRESS : DATA);
    }
    nt6862_slave_resume(self);
}

const ddc_port_client nt6862_port_client = {
    .slave = {start, stop, acknowledges, byte_done},
    .next_ddc1_byte = next_ddc1_byte,
    .switched = switched,
};
