#include "periph/otp.h"

#define PULSE_WIDTH (100 * MICROSECOND) /* Tpw */

/* Tdf, and within Tdv's 150 ns. */
#define OUTPUT_DELAY (90 * NANOSECOND)

enum { MODE_ARRAY = 0, MODE_SECURITY = 1, BLANK = 0xFF, TOP_BIT = 0x8000 };

static bool level(const otp *self, int pin)
{
    return net_level(&self->pins[pin]);
}

static unsigned number_on(const otp *self, const uint8_t *pins, int count)
{
    unsigned number = 0;
    for (int bit = 0; bit < count; bit++)
        number |= (unsigned)level(self, pins[bit]) << bit;
    return number;
}

static unsigned address_on_pins(const otp *self)
{
    unsigned address = number_on(self, self->pinout->address, OTP_ADDRESS_BITS);
    return level(self, self->pinout->other_a14) ? address : address & ~(1U << 14);
}

static uint8_t data_on_pins(const otp *self)
{
    unsigned data = 0;
    for (int bit = 0; bit < OTP_DATA_BITS; bit++)
        data |= (unsigned)level(self, self->pinout->db0 + bit) << bit;
    return (uint8_t)data;
}

/* NULL if the inputs select no cell. */
static uint8_t *selected_cell(otp *self)
{
    const otp_pinout *pinout = self->pinout;
    if (!self->active || !level(self, pinout->ce) || !level(self, pinout->held_high) ||
        number_on(self, pinout->held_low, 2))
        return NULL;
    unsigned mode = number_on(self, pinout->mode, OTP_MODE_BITS);
    unsigned address = address_on_pins(self);
    if (mode == MODE_SECURITY && address == 0)
        return &self->security;
    address |= TOP_BIT;
    return mode == MODE_ARRAY && address >= self->rom_base ? &self->memory[address] : NULL;
}

static bool is_locked(const otp *self, const uint8_t *cell)
{
    return self->security != BLANK && cell != &self->security;
}

static void put_outputs(void *owner)
{
    otp *self = owner;
    const uint8_t *cell = level(self, self->pinout->oe) ? NULL : selected_cell(self);
    uint8_t value = cell && !is_locked(self, cell) ? *cell : 0;
    for (int bit = 0; bit < OTP_DATA_BITS; bit++)
        driver_set(&self->data[bit], cell ? push_pull(value >> bit & 1) : DRIVE_RELEASED);
}

static void follow_pulse(otp *self)
{
    uint8_t *cell = level(self, self->pinout->oe) ? selected_cell(self) : NULL;
    uint8_t data = data_on_pins(self);
    uint64_t inputs = address_on_pins(self) << 9 | (unsigned)(cell == &self->security) << 8 | data;
    bool pulsing = cell && !level(self, self->pinout->pgm);
    bool steady = inputs == self->inputs;
    sim_time now = event_now(&self->output_delay);
    if (self->pulsing && cell && !pulsing && steady && now - self->pulse_began >= PULSE_WIDTH &&
        !is_locked(self, cell))
        *cell &= data;
    if (!self->pulsing || !steady)
        self->pulse_began = now;
    self->pulsing = pulsing;
    self->inputs = inputs;
}

static void pin_edge(void *owner, bool high)
{
    (void)high;
    otp *self = owner;
    follow_pulse(self);
    if (!event_pending(&self->output_delay))
        event_after(&self->output_delay, OUTPUT_DELAY);
}

void otp_init(otp *self, sim *world, const otp_pinout *pinout, net *pins, int pin_count,
              uint8_t *memory, uint32_t rom_base)
{
    *self = (otp){.security = BLANK, .pinout = pinout, .pins = pins, .pin_count = pin_count};
    self->memory = memory;
    self->rom_base = rom_base;
    for (int pin = 0; pin < pin_count; pin++)
        listener_init(&self->listeners[pin], NULL, pin_edge, NULL, self);
    for (int bit = 0; bit < OTP_DATA_BITS; bit++)
        driver_init(&self->data[bit], &pins[pinout->db0 + bit]);
    event_init(&self->output_delay, world, STAGE_BLOCK, put_outputs, self);
}

void otp_activate(otp *self, bool active)
{
    self->active = active;
    for (int pin = 0; pin < self->pin_count; pin++)
        listener_move(&self->listeners[pin], active ? &self->pins[pin] : NULL);
    /* The outputs follow after a delay. With DB wired to RESET they would otherwise oscillate. */
    pin_edge(self, active);
}

void otp_serialize(otp *self, serializer *s)
{
    serialize_byte(s, &self->security);
    serialize_bool(s, &self->active);
    for (int pin = 0; pin < self->pin_count; pin++)
        listener_serialize_on(&self->listeners[pin], s, &self->pins[pin]);
    for (int bit = 0; bit < OTP_DATA_BITS; bit++)
        driver_serialize(&self->data[bit], s);
    serialize_event(s, &self->output_delay);
    serialize_bits(s, &self->inputs);
    serialize_bool(s, &self->pulsing);
    serialize_past_time(s, &self->pulse_began);
}
