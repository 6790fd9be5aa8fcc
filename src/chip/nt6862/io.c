#include "chip/nt6862/io.h"

#include "chip/nt6862/channel.h"
#include "chip/nt6862/table.h"

enum { ENADC_CSTA = 0x80 };

static const struct {
    uint8_t address;
    int first_pin;
    int width;
    drive one;
} port_rows[PORT_COUNT] = {
    {PT0, P00, 8, DRIVE_PULL_UP},  {PT1, P10, 7, DRIVE_PULL_UP}, {PT2, P20, 8, DRIVE_HIGH},
    {PT3, P30, 2, DRIVE_RELEASED}, {PT4, P40, 2, DRIVE_PULL_UP},
};

static const int adc_pins[ADC_COUNT] = {P10, P11, DAC0, DAC1};

static bool is_clear(const nt6862_io *self, uint8_t address, int mask)
{
    return !(self->chip->written[address] & mask);
}

static driver *port_pin(nt6862_io *self, int pin)
{
    int index = PORT_COUNT - 1;
    while (port_rows[index].first_pin > pin)
        index--;
    return &self->ports[index].pins[pin - port_rows[index].first_pin];
}

/* A sync output has its pin while it has a source. */
static void share_with(nt6862_io *self, int pin, repeater *output)
{
    driver_choose(port_pin(self, pin), &output->output, output->input.net != NULL);
}

/* Inferred: P15 and P16 stay port pins while they interrupt, and an ADC input has no pull-up. */
void nt6862_io_share_pins(nt6862_io *self)
{
    for (int i = FIRST_SHARED_PWM; i < PWM_COUNT; i++) {
        int bit = i - FIRST_SHARED_PWM;
        driver_choose(port_pin(self, P00 + bit), &self->pwms[i].output,
                      is_clear(self, ENDAC, 1 << bit));
    }
    for (int i = 0; i < ADC_COUNT; i++) {
        driver *usual = i < 2 ? port_pin(self, adc_pins[i]) : &self->pwms[i - 2].output;
        driver_connect(usual, !is_clear(self, ENADC, 1 << i));
    }
    nt6862_sync *sync = self->sync;
    share_with(self, VSYNCO, &sync->vsynco);
    share_with(self, HSYNCO, &sync->hsynco);
    share_with(self, HALFO, &sync->halfo);
    driver_choose(port_pin(self, HALFI), &self->halfi_pull_up, sync->halfo.input.net != NULL);
    driver_choose(port_pin(self, PATTERN), &sync->free_run.video,
                  sync->free_run.pattern != PATTERN_NONE);
    driver_connect(port_pin(self, SCL0), !is_clear(self, CH0CON, CON_ENDDC));
    driver_connect(port_pin(self, SDA0), !is_clear(self, CH0CON, CON_ENDDC));
    driver_connect(&self->pwms[SCL1 - DAC0].output, !is_clear(self, CH1CON, CON_ENDDC));
    driver_connect(&self->pwms[SDA1 - DAC0].output, !is_clear(self, CH1CON, CON_ENDDC));
}

/* §8. Inferred: the inputs are taken as the conversion ends. */
static void conversion_ends(void *owner)
{
    nt6862_io *self = owner;
    net *pins = self->chip->pins;
    const nt6862_traits *traits = self->chip->part->traits;
    int supply_mv = net_millivolts(&pins[VDD], NOMINAL_SUPPLY_MV);
    for (int i = 0; i < ADC_COUNT; i++)
        if (is_clear(self, ENADC, 1 << i))
            self->conversions[i] =
                adc_convert(&traits->adc, net_millivolts(&pins[adc_pins[i]], supply_mv), supply_mv);
    nt6862_request(self->interrupts, GROUP_IRQ2, IRQ2_INTADC);
}

static void drive_ports(nt6862_io *self)
{
    const uint8_t *written = self->chip->written;
    for (int i = 0; i < PORT_COUNT; i++) {
        uint8_t address = port_rows[i].address;
        port_drive(&self->ports[i], written[address], address == PT2 ? written[PT2DIR] : 0);
    }
}

static void set_pwms(nt6862_io *self)
{
    for (int i = 0; i < PWM_COUNT; i++)
        pwm_set(&self->pwms[i], self->chip->written[nt6862_family.pwms[i].address]);
}

void nt6862_io_init(nt6862_io *self, chip *owner, nt6862_interrupts *interrupts, nt6862_sync *sync)
{
    self->chip = owner;
    self->interrupts = interrupts;
    self->sync = sync;
    for (int i = 0; i < PORT_COUNT; i++)
        port_init(&self->ports[i], &owner->pins[port_rows[i].first_pin], port_rows[i].width,
                  port_rows[i].one, DRIVE_PULL_UP);
    /* §9: a step is 62.5 ns, half a period of the crystal. */
    sim_clock step = clock_make(2 * owner->cpu.crystal.hz);
    for (int i = 0; i < PWM_COUNT; i++)
        pwm_init(&self->pwms[i], &owner->pins[nt6862_family.pwms[i].pin], step, DRIVE_RELEASED);
    driver_init(&self->halfi_pull_up, &owner->pins[HALFI]);
    driver_set(&self->halfi_pull_up, DRIVE_PULL_UP);
    event_init(&self->conversion, owner->sim, STAGE_BLOCK, conversion_ends, self);
}

void nt6862_io_reset(nt6862_io *self)
{
    drive_ports(self);
    set_pwms(self);
    nt6862_io_share_pins(self);
    event_cancel(&self->conversion);
    for (int i = 0; i < ADC_COUNT; i++)
        self->conversions[i] = 0;
}

uint8_t nt6862_io_peek(const nt6862_io *self, uint8_t address)
{
    for (int i = 0; i < PORT_COUNT; i++)
        if (address == port_rows[i].address)
            return port_read(&self->ports[i]);
    if (address >= AD0 && address <= AD3)
        return self->conversions[address - AD0];
    return self->chip->written[address];
}

void nt6862_io_write(nt6862_io *self, uint8_t address, uint8_t value)
{
    if (address <= PT4)
        drive_ports(self);
    else if (address >= DACH0)
        set_pwms(self);
    else
        nt6862_io_share_pins(self);
    /* Inferred: each write of 0 starts one conversion, which takes the AC table's maximum. */
    if (address == ENADC && !(value & ENADC_CSTA))
        event_after(&self->conversion, chip_scaled(self->chip, 750 * MICROSECOND));
}
