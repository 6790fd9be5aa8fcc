/* §15.4: a channel as DDC2B+ master. */
#include "chip/nt6862/channel.h"

/* The direction is /MRW's, as it stands when the address is loaded. */
static void send_address(nt6862_channel *self)
{
    if (!nt6862_channel_has_byte(self))
        return;
    self->sending_address = true;
    self->task = self->written[CLK] & CLK_MRW ? RECEIVE_DATA : SEND_DATA;
    i2c_master_write(&self->master, nt6862_channel_load(self));
    if (self->task == SEND_DATA)
        nt6862_channel_request_under(self, INTTX, READING_MASTER_ADDRESS_INTTX,
                                     MASTER_ADDRESS_INTTX_AT_LOAD);
}

static void send_data(nt6862_channel *self)
{
    if (nt6862_channel_has_byte(self)) {
        self->sending_address = false;
        i2c_master_write(&self->master, nt6862_channel_load(self));
    }
    if (self->task == SEND_LAST)
        self->task = FINISH;
    nt6862_channel_request(self, INTTX);
}

/* Inferred: from here on /MODE is 1 and TXDAT empty, so both can be set for the next transfer. */
static void finish(nt6862_channel *self)
{
    if (self->task == FINISH)
        return;
    self->task = FINISH;
    self->written[CLK] |= CLK_MODE;
    self->tx_full_under = 0;
}

/* Firmware that has cleared /MODE again meanwhile gets a new START. */
static void return_to_slave_mode(nt6862_channel *self)
{
    finish(self);
    self->is_master = false;
    nt6862_channel_follow_mode_bit(self);
}

/* Gives the line engine its next operation. Until there is one, the engine holds SCL low. */
void nt6862_master_resume(nt6862_channel *self)
{
    if (self->written[CLK] & CLK_MODE && self->task != SEND_LAST)
        finish(self);
    if (self->task == FINISH && self->master.step == I2C_STEP_FREE_BUS) {
        i2c_master_abandon(&self->master);
        return_to_slave_mode(self);
        return;
    }
    if (self->master.step != I2C_STEP_OWNER || !nt6862_channel_unload(self))
        return;
    if (self->task == FINISH) {
        i2c_master_stop(&self->master);
    } else if (self->restart_wanted) {
        self->restart_wanted = false;
        self->task = SEND_ADDRESS;
        i2c_master_start(&self->master);
    } else if (self->task == RECEIVE_DATA) {
        self->txack_at_first_bit = self->written[CON] & CON_TXACK;
        i2c_master_read(&self->master);
    } else if (self->task == SEND_ADDRESS) {
        send_address(self);
    } else {
        send_data(self);
    }
}

/* Inferred: each write of 0 to /RSTART asks for one repeated START. */
void nt6862_master_write_clk(nt6862_channel *self, uint8_t value)
{
    if (self->task == SEND_DATA && value & CLK_MODE) {
        if (!self->restart_wanted && nt6862_channel_has_byte(self) &&
            chip_meet(self->chip, READING_STOP_WITH_TXDAT) == STOP_WITH_TXDAT_AFTER_BYTE)
            self->task = SEND_LAST;
    } else if (self->task == SEND_DATA && !(value & CLK_RSTART)) {
        self->restart_wanted = true;
    }
    nt6862_master_resume(self);
}

static void done(void *owner, i2c_operation operation, i2c_outcome outcome, uint8_t byte)
{
    nt6862_channel *self = owner;
    /* Inferred: the datasheet knows no arbitration, and no flag for a START that fails. */
    if (operation == I2C_STOP || outcome == I2C_ARBITRATION_LOST || outcome == I2C_SDA_STUCK) {
        return_to_slave_mode(self);
        return;
    }
    if (operation == I2C_WRITE)
        nt6862_channel_note_ack(self, outcome == I2C_DONE);
    /* INTTX is raised even if a STOP or a repeated START comes next. */
    if (operation == I2C_WRITE && !self->sending_address)
        nt6862_channel_request(self, INTTX);
    if (operation == I2C_READ)
        nt6862_channel_receive(self, byte, DATA);
    /* §15.4's first two rules for a STOP. A refused data byte only raises INTNAK. */
    if (outcome == I2C_NOT_ACKNOWLEDGED && (operation == I2C_READ || self->sending_address))
        finish(self);
    nt6862_master_resume(self);
}

static bool acknowledges(void *owner)
{
    nt6862_channel *self = owner;
    bool refuses = self->written[CON] & CON_TXACK;
    if (refuses != self->txack_at_first_bit &&
        chip_meet(self->chip, READING_MASTER_TXACK) == MASTER_TXACK_NEXT_BYTE)
        refuses = self->txack_at_first_bit;
    return !refuses;
}

const i2c_master_client nt6862_master_client = {.done = done, .acknowledges = acknowledges};
