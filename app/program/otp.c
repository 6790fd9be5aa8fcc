/* An EPROM writer, with the times of §3 of the NT68P61A's datasheet. */
#include "program/programmer.h"

#include <stdio.h>
#include <string.h>

/* Tas, Tds, Tces, Tvs, Tms, and the holds that go with them. */
#define SETTLE (2 * CRTMCU_US)

enum { ADDRESS_BITS = 15, DATA_BITS = 8, BLANK = 0xFF, SECURED = 0x00 };

typedef struct writer {
    programming *job;
    unsigned address; /* on the pins */
} writer;

static void set_address(writer *self, unsigned address)
{
    for (int bit = 0; bit < ADDRESS_BITS; bit++)
        if ((address ^ self->address) >> bit & 1)
            programmer_input(self->job, 0, "A%d=%u", bit, address >> bit & 1);
    self->address = address;
}

/* The pulse goes on a 0 alone: a released pin is pulled up. */
static bool burn(writer *self, uint8_t value)
{
    programming *job = self->job;
    crtmcu_time end = 2 * SETTLE + job->pulse;
    for (int bit = 0; bit < DATA_BITS; bit++)
        if (!(value >> bit & 1))
            programmer_input(job, 0, "DB%d=0", bit);
    programmer_input(job, SETTLE, "PGM=0");
    programmer_input(job, SETTLE + job->pulse, "PGM=1");
    for (int bit = 0; bit < DATA_BITS; bit++)
        if (!(value >> bit & 1))
            programmer_input(job, end, "DB%d=z", bit);
    return programmer_wait(job, end);
}

static bool read_back(writer *self, uint8_t *value)
{
    static const char *const pins[DATA_BITS] = {"DB0", "DB1", "DB2", "DB3",
                                                "DB4", "DB5", "DB6", "DB7"};
    programmer_input(self->job, 0, "OE=0");
    if (!programmer_wait(self->job, SETTLE))
        return false;
    *value = 0;
    for (int bit = 0; bit < DATA_BITS; bit++)
        *value |= (uint8_t)(crtmcu_level(self->job->machine, pins[bit]) << bit);
    programmer_input(self->job, 0, "OE=1");
    return programmer_wait(self->job, SETTLE);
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
    static const char *const levels[] = {"CE=0",    "OE=1",   "PGM=1", "MODE0=0", "MODE1=0",
                                         "MODE2=0", "OSCI=0", "P16=1", "VDD=6V",  "VPP=12.75V"};
    programming *job = self->job;
    bool is_nt6862 = strcmp(crtmcu_chip_of(job->machine)->family, "nt6862") == 0;
    programmer_input(job, 0, "%s=0", is_nt6862 ? "DAC6" : "DAC0");
    for (size_t i = 0; i < sizeof levels / sizeof levels[0]; i++)
        programmer_input(job, 0, "%s", levels[i]);
    self->address = ~0U;
    set_address(self, 0);
    programmer_input(job, SETTLE, "CE=1");
    return programmer_wait(job, 2 * SETTLE);
}

static bool select_security_byte(writer *self, bool selected)
{
    set_address(self, 0);
    programmer_input(self->job, 0, "MODE0=%d", selected);
    return programmer_wait(self->job, SETTLE);
}

static bool program_array(writer *self)
{
    programming *job = self->job;
    uint8_t security = 0;
    if (!select_security_byte(self, true) || !read_back(self, &security) ||
        !select_security_byte(self, false))
        return false;
    if (security != BLANK) {
        snprintf(job->message, sizeof job->message,
                 "the part's security byte is burnt, so it can be neither read nor programmed");
        return false;
    }
    for (uint32_t address = crtmcu_chip_of(job->machine)->rom_base; address <= 0xFFFF; address++)
        if (!program_byte(self, (uint16_t)address, job->image[address]))
            return false;
    return true;
}

bool program_otp(programming *job)
{
    writer self = {.job = job};
    return enter_programming(&self) && (!job->image || program_array(&self)) &&
           (!job->secure || (select_security_byte(&self, true) && program_byte(&self, 0, SECURED)));
}
