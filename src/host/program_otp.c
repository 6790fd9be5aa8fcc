/* An EPROM writer, with the times of §3 of the NT68P61A's datasheet and its family's pinout. */
#include "host/programmer.h"

/* Tas, Tds, Tces, Tvs, Tms, and the holds that go with them. */
#define SETUP_TIME (2 * CRTMCU_US)
#define PULSE_WIDTH (100 * CRTMCU_US) /* Tpw */

enum { BLANK = 0xFF, SECURED = 0x00, SUPPLY_MV = 6000, VPP_MV = 12750 };

typedef struct writer {
    programmer *job;
    const otp_pinout *pins;
    unsigned address; /* the one that is on the pins */
} writer;

static void set_pin(writer *self, crtmcu_time delay, int pin, bool high)
{
    programmer_drive(self->job, delay, pin, high ? CRTMCU_HIGH : CRTMCU_LOW);
}

static void set_address(writer *self, unsigned address)
{
    for (int bit = 0; bit < OTP_ADDRESS_BITS; bit++)
        if ((address ^ self->address) >> bit & 1)
            set_pin(self, 0, self->pins->address[bit], address >> bit & 1);
    self->address = address;
}

/* Only the zeros are driven, since a released data pin is pulled up. */
static void drive_zeros(writer *self, crtmcu_time delay, uint8_t value, crtmcu_drive level)
{
    for (int bit = 0; bit < OTP_DATA_BITS; bit++)
        if (!(value >> bit & 1))
            programmer_drive(self->job, delay, self->pins->db0 + bit, level);
}

static bool burn(writer *self, uint8_t value)
{
    crtmcu_time pulse = self->job->options.pulse ? self->job->options.pulse : PULSE_WIDTH;
    crtmcu_time end = 2 * SETUP_TIME + pulse;
    drive_zeros(self, 0, value, CRTMCU_LOW);
    set_pin(self, SETUP_TIME, self->pins->pgm, false);
    set_pin(self, SETUP_TIME + pulse, self->pins->pgm, true);
    drive_zeros(self, end, value, CRTMCU_RELEASED);
    return programmer_wait(self->job, end);
}

static bool read_back(writer *self, uint8_t *value)
{
    net *data = &self->job->machine->chip.pins[self->pins->db0];
    set_pin(self, 0, self->pins->oe, false);
    if (!programmer_wait(self->job, SETUP_TIME))
        return false;
    *value = 0;
    for (int bit = 0; bit < OTP_DATA_BITS; bit++)
        *value |= (uint8_t)(net_level(&data[bit]) << bit);
    set_pin(self, 0, self->pins->oe, true);
    return programmer_wait(self->job, SETUP_TIME);
}

static bool program_byte(writer *self, uint16_t address, uint8_t value)
{
    uint8_t read = 0;
    set_address(self, address);
    return (value == BLANK || burn(self, value)) && read_back(self, &read) &&
           programmer_verify(self->job, address, value, read);
}

static bool enter_programming(writer *self)
{
    const otp_pinout *pins = self->pins;
    const chip *target = &self->job->machine->chip;
    for (size_t i = 0; i < sizeof pins->held_low; i++)
        set_pin(self, 0, pins->held_low[i], false);
    set_pin(self, 0, pins->ce, false);
    set_pin(self, 0, pins->oe, true);
    set_pin(self, 0, pins->pgm, true);
    for (int bit = 0; bit < OTP_MODE_BITS; bit++)
        set_pin(self, 0, pins->mode[bit], false);
    set_pin(self, 0, pins->held_high, true);
    programmer_voltage(self->job, 0, target->supply_pin, SUPPLY_MV);
    programmer_voltage(self->job, 0, target->reset_pin, VPP_MV);
    /* Every address pin differs from this, and so gets driven. */
    self->address = ~0U;
    set_address(self, 0);
    set_pin(self, SETUP_TIME, pins->ce, true);
    return programmer_wait(self->job, 2 * SETUP_TIME);
}

static bool select_security_byte(writer *self, bool selected)
{
    set_address(self, 0);
    set_pin(self, 0, self->pins->mode[0], selected);
    return programmer_wait(self->job, SETUP_TIME);
}

static bool program_array(writer *self)
{
    programmer *job = self->job;
    uint8_t security = 0;
    if (!select_security_byte(self, true) || !read_back(self, &security) ||
        !select_security_byte(self, false))
        return false;
    if (security != BLANK)
        return FAIL(job->error,
                    "the part's security byte is burnt, so it can be neither read nor programmed");
    uint32_t base = machine_chip_of(job->machine)->rom_base;
    for (size_t i = 0; i < job->options.rom_size; i++)
        if (!program_byte(self, (uint16_t)(base + i), job->options.rom[i]))
            return false;
    return true;
}

bool program_otp(programmer *self)
{
    writer socket = {.job = self, .pins = self->machine->chip.variant->family->otp};
    if (!enter_programming(&socket) || (self->options.rom && !program_array(&socket)))
        return false;
    return !self->options.secure ||
           (select_security_byte(&socket, true) && program_byte(&socket, 0, SECURED));
}
