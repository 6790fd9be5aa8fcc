/* I/O Ports and the A/D Converter, and the pins that ports share with it and the PWMs. */
#include "chip/wt6016/wt6016.h"
#include "periph/port.h"

enum { ADC_CODES = 16, SAMPLE_PERIOD_NS = 2048000, PORTD_OE_SHIFT = 2 };

static const port port_a = {PA0, 8, DRIVE_PULL_UP};
static const port port_b = {PB0, 7, DRIVE_HIGH};
static const port port_c = {PC0, 8, DRIVE_HIGH};
static const port port_d = {PD0, 2, DRIVE_HIGH};

/* Inferred: 16 equal steps from 0 to VDD. A channel that is off keeps its last value. */
static void sample(void *owner)
{
    chip *c = owner;
    wt6016 *state = c->state;
    int supply_mv = chip_supply_mv(c);
    for (int i = 0; i < ADC_COUNT; i++) {
        if (!chip_bit(c, ADCON, 1 << i))
            continue;
        int input_mv = net_millivolts(&c->pins[PC0 + i], supply_mv);
        int code = input_mv >= supply_mv ? ADC_CODES - 1 : input_mv * ADC_CODES / supply_mv;
        state->samples = (uint8_t)((state->samples & (0xF0 >> 4 * i)) | code << 4 * i);
    }
}

void wt6016_io_drive_port(chip *c, uint8_t address)
{
    const uint8_t *written = c->written;
    if (address == PORTA)
        port_drive(&port_a, c->ports, written[PORTA], 0);
    else if (address == PORTB || address == PBOE)
        port_drive(&port_b, c->ports, written[PORTB], (uint8_t)~written[PBOE]);
    else
        port_drive(&port_c, c->ports, written[PORTC], (uint8_t)~written[PCOE]);
}

void wt6016_io_configure(chip *c)
{
    wt6016 *state = c->state;
    const uint8_t *written = c->written;
    wt6016_io_drive_port(c, PORTA);
    wt6016_io_drive_port(c, PORTB);
    wt6016_io_drive_port(c, PORTC);
    port_drive(&port_d, c->ports, written[PORTD], (uint8_t) ~(written[PORTD] >> PORTD_OE_SHIFT));
    for (int bit = 0; bit < PWM_COUNT - FIRST_SHARED_PWM; bit++)
        driver_choose(&c->ports[PA0 + bit], &c->pwms[FIRST_SHARED_PWM + bit].output,
                      chip_bit(c, PAFUNC, 1 << bit));
    for (int i = 0; i < ADC_COUNT; i++)
        driver_connect(&c->ports[PC0 + i], !chip_bit(c, ADCON, 1 << i));
    bool converts = chip_bit(c, ADCON, (1 << ADC_COUNT) - 1);
    timer_set_divider(&state->sampler, converts ? SAMPLE_PERIOD_NS : 0);
}

void wt6016_io_init(chip *c)
{
    wt6016 *state = c->state;
    timer_init(&state->sampler, c->sim, c->nominal_ns, 1, sample, c);
}

void wt6016_io_reset(chip *c)
{
    wt6016 *state = c->state;
    wt6016_io_configure(c);
    state->samples = 0;
}

/* NULL for any other register. */
static const port *port_at(uint8_t address)
{
    static const port *const ports[] = {
        [PORTA] = &port_a, [PORTB] = &port_b, [PORTC] = &port_c, [PORTD] = &port_d};
    return address <= PORTC ? ports[address] : NULL;
}

uint8_t wt6016_io_peek(chip *c, uint8_t address)
{
    const wt6016 *state = c->state;
    return port_at(address) ? port_read(port_at(address), c->pins) : state->samples;
}

sim_time wt6016_io_steady_until(chip *c, uint8_t address, uint8_t bits)
{
    return port_at(address) ? port_steady_until(port_at(address), c->pins, bits) : NEVER;
}
