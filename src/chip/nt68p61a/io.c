/* §7, §8, §12: ports and the ADC, and the pins that ports share with it and the PWMs. */
#include "chip/nt68p61a/nt68p61a.h"
#include "chip/nt68p61a/table.h"
#include "periph/port.h"

enum { ENDAC_ENAD0 = 0x40, AD0_CEND = 0x80, PT1_P16 = 0x40 };

/* By address. PT2DIR's place is empty. */
static const port ports[] = {
    [PT0] = {P00, 8, DRIVE_PULL_UP},
    [PT1] = {P10, 7, DRIVE_PULL_UP},
    [PT2] = {P20, 8, DRIVE_HIGH},
    [PT3] = {P30, 2, DRIVE_RELEASED},
};

static uint8_t inputs_of(const chip *c, int address)
{
    if (address == PT2)
        return c->written[PT2DIR];
    return address == PT1 ? PT1_P16 : 0;
}

static void drive_port(chip *c, int address)
{
    port_drive(&ports[address], c->ports, c->written[address], inputs_of(c, address));
}

static bool is_adc_input(const chip *c, int channel)
{
    return !chip_bit(c, ENDAC, ENDAC_ENAD0 << channel);
}

static void share_pins(chip *c)
{
    for (int bit = 0; bit < PWM_COUNT - FIRST_SHARED_PWM; bit++)
        driver_choose(&c->ports[P00 + bit], &c->pwms[FIRST_SHARED_PWM + bit].output,
                      !chip_bit(c, ENDAC, 1 << bit));
    for (int i = 0; i < ADC_COUNT; i++)
        driver_connect(&c->ports[P10 + i], !is_adc_input(c, i));
}

static void conversion_ends(void *owner)
{
    chip *c = owner;
    nt68p61a *state = c->state;
    state->converted = true;
    for (int i = 0; i < ADC_COUNT; i++)
        if (is_adc_input(c, i))
            state->conversions[i] = chip_convert(c, &nt68p61a_adc, P10 + i);
}

void nt68p61a_io_init(chip *c)
{
    nt68p61a *state = c->state;
    event_init(&state->conversion, c->sim, STAGE_BLOCK, conversion_ends, c);
}

void nt68p61a_io_reset(chip *c)
{
    nt68p61a *state = c->state;
    for (int address = PT0; address <= PT3; address++)
        drive_port(c, address);
    share_pins(c);
    event_cancel(&state->conversion);
    state->converted = false;
    for (int i = 0; i < ADC_COUNT; i++)
        state->conversions[i] = 0;
}

uint8_t nt68p61a_io_peek(chip *c, uint8_t address)
{
    const nt68p61a *state = c->state;
    if (address >= AD0)
        return state->conversions[address - AD0] | (state->converted ? 0 : AD0_CEND);
    uint8_t pins = port_read(&ports[address], c->pins);
    /* §12.3: an output of port 2 reads as it was written. */
    uint8_t from_pins = address == PT2 ? c->written[PT2DIR] : 0xFF;
    return (pins & from_pins) | (c->written[address] & (uint8_t)~from_pins);
}

static bool starts_conversion(chip *c, uint8_t ad0)
{
    bool bit_6 = ad0 & 0x40;
    bool bit_7 = ad0 & 0x80;
    if (bit_6 != bit_7 && chip_meet(c, READING_CSTA_BIT) == CSTA_BIT_7)
        return !bit_7;
    return !bit_6;
}

void nt68p61a_io_write(chip *c, uint8_t address, uint8_t value)
{
    nt68p61a *state = c->state;
    if (address <= PT3) {
        drive_port(c, address == PT2DIR ? PT2 : address);
    } else if (address == ENDAC) {
        share_pins(c);
    } else if (starts_conversion(c, value)) {
        state->converted = false;
        event_after(&state->conversion, chip_scaled(c, 375 * MICROSECOND));
    }
}

sim_time nt68p61a_port_steady_until(chip *c, uint8_t address, uint8_t bits)
{
    return port_steady_until(&ports[address], c->pins, bits);
}
