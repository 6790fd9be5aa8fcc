/* §15: DDC1, and the DDC2B slave that waits for the firmware after every byte. */
#include "chip/nt68p61a/nt68p61a.h"

enum { DEFAULT_ADDRESS = 0xA0, READ_BIT = 0x01, START_AND_STOP = IISTS_START | IISTS_STOP };

static uint8_t next_ddc1_byte(void *owner)
{
    chip *c = owner;
    nt68p61a *state = c->state;
    if (!state->iidat_is_new)
        chip_report(c, INCIDENT_DDC1_UNDERRUN, SDA);
    state->iidat_is_new = false;
    nt68p61a_request(c, INTD);
    return c->written[IIDAT];
}

static void switched(void *owner)
{
    chip *c = owner;
    c->written[MDCON] &= (uint8_t)~MDCON_MD1_2;
    nt68p61a_request(c, INTS);
}

static bool raises_ints_at_every_fall(const chip *c)
{
    return chip_choice(c, READING_INTS) == INTS_EVERY_FALL;
}

/* This holds from a fall of SCL until firmware clears INTS. */
static bool falls_change_nothing(void *owner)
{
    const chip *c = owner;
    const nt68p61a *state = c->state;
    return state->irqx & INTS || (state->doubtful_flags & INTS && !raises_ints_at_every_fall(c));
}

static void scl_falls_in_ddc2b(void *owner)
{
    if (!falls_change_nothing(owner))
        nt68p61a_request_in_doubt(owner, INTS, raises_ints_at_every_fall(owner));
}

static void doubt_start_and_stop(chip *c)
{
    const nt68p61a *state = c->state;
    chip_doubt_next_read(c, READING_START_STOP_CLEAR, IISTS,
                         (state->iists & START_AND_STOP) != state->other_start_stop);
}

static void flag_condition(chip *c, uint8_t bit)
{
    nt68p61a *state = c->state;
    state->iists |= bit;
    state->other_start_stop |= bit;
    doubt_start_and_stop(c);
}

static void clear_start_and_stop(chip *c, uint8_t value)
{
    nt68p61a *state = c->state;
    bool by_1 = chip_choice(c, READING_START_STOP_CLEAR) == START_STOP_CLEAR_BY_1;
    uint8_t cleared = (by_1 ? value : (uint8_t)~value) & START_AND_STOP;
    state->iists &= (uint8_t)~cleared;
    state->other_start_stop &= cleared;
    doubt_start_and_stop(c);
}

static void start(void *owner)
{
    flag_condition(owner, IISTS_START);
}

static void stop(void *owner)
{
    flag_condition(owner, IISTS_STOP);
}

/* §15.2: an address is stored whether or not it matches. Inferred: all data is acknowledged. */
static bool acknowledges(void *owner, i2c_phase phase, uint8_t byte)
{
    chip *c = owner;
    if (phase != I2C_ADDRESS)
        return true;
    c->written[IIDAT] = byte;
    int address = byte & ~READ_BIT;
    return address == DEFAULT_ADDRESS || address == (c->written[IIADR] & ~READ_BIT);
}

/* Inferred: an address clears RXAK. */
static void byte_done(void *owner, i2c_phase phase, uint8_t byte, bool acknowledged)
{
    chip *c = owner;
    nt68p61a *state = c->state;
    if (phase == I2C_RECEIVING)
        c->written[IIDAT] = byte;
    state->iists = acknowledged ? state->iists & (uint8_t)~IISTS_RXAK : state->iists | IISTS_RXAK;
    nt68p61a_request(c, phase == I2C_ADDRESS ? INTA : INTD);
    if (phase == I2C_ADDRESS)
        nt68p61a_request_in_doubt(
            c, INTD, chip_choice(c, READING_ADDRESS_FLAGS) == ADDRESS_FLAGS_INTA_AND_INTD);
}

static const ddc_port_client client = {
    .slave = {start, stop, acknowledges, byte_done},
    .next_ddc1_byte = next_ddc1_byte,
    .switched = switched,
    .scl_falls_in_ddc2b = scl_falls_in_ddc2b,
    .allows_burst = falls_change_nothing,
};

/* TRX alone sets the direction. Inferred: after a NAK the slave sends no more, whatever it says. */
static void release_scl(chip *c, uint8_t iidat)
{
    nt68p61a *state = c->state;
    i2c_slave *slave = &state->ddc.slave;
    if (state->iists & IISTS_RXAK)
        i2c_slave_leave(slave);
    else if (chip_bit(c, IISTS, IISTS_TRX))
        i2c_slave_send(slave, iidat);
    else
        i2c_slave_receive(slave);
}

/* The port must not listen to its pins while they switch function. */
static void follow_mode_bits(chip *c)
{
    nt68p61a *state = c->state;
    bool on = !chip_bit(c, IISTS, IISTS_ENDDC);
    if (!on)
        ddc_port_set_mode(&state->ddc, DDC_OFF);
    driver_connect(&c->ports[SCL], !on);
    driver_connect(&c->ports[SDA], !on);
    if (on)
        ddc_port_set_mode(&state->ddc, chip_bit(c, MDCON, MDCON_MD1_2) ? DDC_1 : DDC_2B);
}

void nt68p61a_ddc_init(chip *c)
{
    nt68p61a *state = c->state;
    ddc_port_init(&state->ddc, c->sim, &c->pins[SCL], &c->pins[SDA], 0, &client, c);
}

void nt68p61a_ddc_reset(chip *c)
{
    nt68p61a *state = c->state;
    follow_mode_bits(c);
    state->iists = 0;
    state->other_start_stop = 0;
    doubt_start_and_stop(c);
    state->iidat_is_new = false;
}

void nt68p61a_ddc_write(chip *c, uint8_t address, uint8_t value)
{
    nt68p61a *state = c->state;
    state->iidat_is_new |= address == IIDAT;
    if (address == IIDAT && state->ddc.slave.waiting)
        release_scl(c, value);
    if (address == IISTS)
        clear_start_and_stop(c, value);
    if (address == IISTS || address == MDCON)
        follow_mode_bits(c);
}

ddc_port *nt68p61a_ddc_port(chip *c, int channel)
{
    (void)channel;
    return &((nt68p61a *)c->state)->ddc;
}
