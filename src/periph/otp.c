#include "periph/otp.h"

#include <string.h>

#define PULSE_WIDTH (100 * MICROSECOND) /* Tpw */

/* Tdf, and within Tdv's 150 ns. */
#define OUTPUT_DELAY (90 * NANOSECOND)

/* VIL and VIH in programming mode. Some of the pins have higher ones in their usual functions. */
static const thresholds programming_levels = {.low_mv = 800, .high_mv = 2000};

/* The layout of otp.inputs, which has the data in its low byte. */
enum { INPUT_SECURITY = 1 << 8, INPUT_ADDRESS_SHIFT = 9 };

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

/* In the table of modes, /OE does not matter to a pulse on the security byte. */
static bool is_pulsing(const otp *self, const uint8_t *cell)
{
    return cell && !level(self, self->pinout->pgm) &&
           (level(self, self->pinout->oe) || cell == &self->security);
}

static void put_outputs(void *owner)
{
    otp *self = owner;
    const uint8_t *cell =
        level(self, self->pinout->oe) || self->pulsing ? NULL : selected_cell(self);
    uint8_t value = cell && !is_locked(self, cell) ? *cell : 0;
    for (int bit = 0; bit < OTP_DATA_BITS; bit++)
        driver_set(&self->data[bit], cell ? push_pull(value >> bit & 1) : DRIVE_RELEASED);
}

/* Burns by the inputs as they were during the pulse, since it may be their change that ends it. */
static void burn(otp *self)
{
    uint16_t address = (uint16_t)(self->inputs >> INPUT_ADDRESS_SHIFT | TOP_BIT);
    uint8_t *cell = self->inputs & INPUT_SECURITY ? &self->security : &self->memory[address];
    if (!is_locked(self, cell))
        *cell &= (uint8_t)self->inputs;
}

/* A pulse is the time for which CE is high and /PGM low, so that either pin may give it. */
static void follow_pulse(otp *self)
{
    const uint8_t *cell = selected_cell(self);
    uint64_t inputs = address_on_pins(self) << INPUT_ADDRESS_SHIFT |
                      (cell == &self->security ? INPUT_SECURITY : 0U) | data_on_pins(self);
    bool was_pulsing = self->pulsing;
    bool pulsing = is_pulsing(self, cell);
    if (was_pulsing && pulsing && inputs == self->inputs)
        return;
    sim_time now = event_now(&self->output_delay);
    if (was_pulsing && now - self->pulse_began >= PULSE_WIDTH)
        burn(self);
    self->pulse_began = now;
    self->pulsing = pulsing;
    self->inputs = inputs;
    /* DB is an input for all of the pulse, even if the security byte was being read just before. */
    if (pulsing && !was_pulsing && !level(self, self->pinout->oe))
        put_outputs(self);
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
    for (int pin = 0; pin < pin_count; pin++) {
        listener_init(&self->listeners[pin], NULL, pin_edge, NULL, self);
        self->other_thresholds[pin] = programming_levels;
    }
    for (int bit = 0; bit < OTP_DATA_BITS; bit++)
        driver_init(&self->data[bit], &pins[pinout->db0 + bit]);
    event_init(&self->output_delay, world, STAGE_BLOCK, put_outputs, self);
}

/* Only address and mode pins are shared with functions that have other levels. */
static bool changes_thresholds(const otp *self, int pin)
{
    return memchr(self->pinout->address, pin, OTP_ADDRESS_BITS) ||
           memchr(self->pinout->mode, pin, OTP_MODE_BITS);
}

/* A net that is being loaded has its level from the snapshot, and must not be read anew. */
static void swap_thresholds(otp *self, bool is_loading)
{
    for (int pin = 0; pin < self->pin_count; pin++) {
        if (!changes_thresholds(self, pin))
            continue;
        thresholds wanted = self->other_thresholds[pin];
        self->other_thresholds[pin] = self->pins[pin].thresholds;
        if (is_loading)
            self->pins[pin].thresholds = wanted;
        else
            net_set_thresholds(&self->pins[pin], wanted);
    }
}

void otp_activate(otp *self, bool active)
{
    if (active != self->active)
        swap_thresholds(self, false);
    self->active = active;
    for (int pin = 0; pin < self->pin_count; pin++)
        listener_move(&self->listeners[pin], active ? &self->pins[pin] : NULL);
    /* The outputs follow after a delay. With DB wired to RESET they would otherwise oscillate. */
    pin_edge(self, active);
}

void otp_serialize(otp *self, serializer *s)
{
    serialize_byte(s, &self->security);
    bool was_active = self->active;
    serialize_bool(s, &self->active);
    if (self->active != was_active)
        swap_thresholds(self, true);
    for (int pin = 0; pin < self->pin_count; pin++)
        listener_serialize_on(&self->listeners[pin], s, &self->pins[pin]);
    for (int bit = 0; bit < OTP_DATA_BITS; bit++)
        driver_serialize(&self->data[bit], s);
    serialize_event(s, &self->output_delay);
    serialize_bits(s, &self->inputs);
    serialize_bool(s, &self->pulsing);
    serialize_past_time(s, &self->pulse_began);
}
