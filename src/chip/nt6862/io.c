#include "chip/nt6862/io.h"

#include "chip/nt6862/channel.h"
#include "chip/nt6862/readings.h"
#include "chip/nt6862/table.h"
#include "periph/port.h"

enum { ENADC_ENADC0 = 0x01, ENADC_CSTA = 0x80, AD0_HIGH_BITS = 0xC0 };

/* By address. PT2DIR's place is empty. */
static const port ports[] = {
    [PT0] = {P00, 8, DRIVE_PULL_UP},  [PT1] = {P10, 7, DRIVE_PULL_UP}, [PT2] = {P20, 8, DRIVE_HIGH},
    [PT3] = {P30, 2, DRIVE_RELEASED}, [PT4] = {P40, 2, DRIVE_PULL_UP},
};

static const int adc_pins[ADC_COUNT] = {P10, P11, DAC0, DAC1};

/* Inferred: P15 and P16 stay port pins while they interrupt, and an ADC input has no pull-up. */
void nt6862_share_pins(chip *c)
{
    for (int bit = 0; bit < PWM_COUNT - FIRST_SHARED_PWM; bit++)
        driver_choose(&c->ports[P00 + bit], &c->pwms[FIRST_SHARED_PWM + bit].output,
                      !chip_bit(c, ENDAC, 1 << bit));
    for (int i = 0; i < ADC_COUNT; i++)
        driver_connect(i < 2 ? &c->ports[adc_pins[i]] : &c->pwms[i - 2].output,
                       chip_bit(c, ENADC, 1 << i));
    driver_connect(&c->ports[SCL0], chip_bit(c, CH0CON, CON_ENDDC));
    driver_connect(&c->ports[SDA0], chip_bit(c, CH0CON, CON_ENDDC));
    driver_connect(&c->pwms[SCL1 - DAC0].output, chip_bit(c, CH1CON, CON_ENDDC));
    driver_connect(&c->pwms[SDA1 - DAC0].output, chip_bit(c, CH1CON, CON_ENDDC));
}

/* §8. Inferred: the inputs are taken as the conversion ends. */
static void conversion_ends(void *owner)
{
    nt6862_io *self = owner;
    chip *c = self->chip;
    const nt6862_traits *traits = c->variant->traits;
    for (int i = 0; i < ADC_COUNT; i++)
        if (!chip_bit(c, ENADC, 1 << i))
            self->conversions[i] = chip_convert(c, &traits->adc, adc_pins[i]);
    if (!chip_bit(c, ENADC, ENADC_ENADC0)) {
        self->ad0_is_converted = true;
        chip_doubt_next_read(c, READING_AD0_HIGH_BITS, AD0, true);
    }
    nt6862_request(self->interrupts, GROUP_IRQ2, IRQ2_INTADC);
}

static void drive_port(chip *c, int address)
{
    port_drive(&ports[address], c->ports, c->written[address],
               address == PT2 ? c->written[PT2DIR] : 0);
}

void nt6862_io_init(nt6862_io *self, chip *owner, nt6862_interrupts *interrupts)
{
    self->chip = owner;
    self->interrupts = interrupts;
    event_init(&self->conversion, owner->sim, STAGE_BLOCK, conversion_ends, self);
}

void nt6862_io_reset(nt6862_io *self)
{
    for (int address = PT0; address <= PT4; address++)
        drive_port(self->chip, address);
    nt6862_share_pins(self->chip);
    event_cancel(&self->conversion);
    for (int i = 0; i < ADC_COUNT; i++)
        self->conversions[i] = 0;
    self->ad0_is_converted = false;
}

/* §8: the register resets to $C0, but its two high bits have no function. */
static uint8_t read_ad0(const nt6862_io *self)
{
    bool cleared = self->ad0_is_converted &&
                   chip_choice(self->chip, READING_AD0_HIGH_BITS) == AD0_HIGH_BITS_ZEROS;
    return self->conversions[0] | (cleared ? 0 : AD0_HIGH_BITS);
}

uint8_t nt6862_io_peek(const nt6862_io *self, uint8_t address)
{
    if (address <= PT4)
        return port_read(&ports[address], self->chip->pins);
    if (address == AD0)
        return read_ad0(self);
    if (address >= AD1 && address <= AD3)
        return self->conversions[address - AD0];
    return self->chip->written[address];
}

void nt6862_io_write(nt6862_io *self, uint8_t address, uint8_t value)
{
    if (address <= PT4)
        drive_port(self->chip, address == PT2DIR ? PT2 : address);
    else
        nt6862_share_pins(self->chip);
    /* Inferred: each write of 0 starts one conversion, which takes the AC table's maximum. */
    if (address == ENADC && !(value & ENADC_CSTA))
        event_after(&self->conversion, chip_scaled(self->chip, 750 * MICROSECOND));
}

void nt6862_io_serialize(nt6862_io *self, serializer *s)
{
    serialize_event(s, &self->conversion);
    serialize_bytes(s, self->conversions, sizeof self->conversions);
    if (serializer_has_version(s, 2))
        serialize_bool(s, &self->ad0_is_converted);
    else
        self->ad0_is_converted = self->conversions[0] != 0;
}

sim_time nt6862_port_steady_until(chip *c, uint8_t address, uint8_t bits)
{
    return port_steady_until(&ports[address], c->pins, bits);
}
