#include "debugger/kept_traffic.h"

#include "machine/attachments.h"
#include "sim/serializer.h"

#include <stdlib.h>

#define ATTACHMENT "traffic"

enum { MAX_ADDRESS = 0x7F, MAX_PARTIAL_BITS = 0x1FF };

static int last_pin(const crtmcu_traffic *self)
{
    return self->machine->chip.variant->family->pin_count - 1;
}

static void serialize_line(const crtmcu_traffic *self, serializer *s, const char **name)
{
    int pin = 0;
    while (pin < last_pin(self) && bus_traffic_line_name(self, pin) != *name)
        pin++;
    *name = bus_traffic_line_name(self, serialize_choice(s, pin, last_pin(self)));
}

static void serialize_targets(crtmcu_traffic *self, serializer *s)
{
    self->target_count = (size_t)serialize_choice(s, (int64_t)self->target_count, MAX_I2C_TARGETS);
    for (crtmcu_i2c_target *each = self->targets; each < self->targets + self->target_count;
         each++) {
        serialize_line(self, s, &each->scl);
        serialize_line(self, s, &each->sda);
        each->address = (uint8_t)serialize_choice(s, each->address, MAX_ADDRESS);
        serialize_counter64(s, &each->writes);
        serialize_counter64(s, &each->reads);
        serialize_counter64(s, &each->unanswered);
        serialize_past_time(s, &each->first);
    }
}

/* The clocks with which this pin may still complete an address, and so change a count. */
static uint64_t awaited_clocks(const crtmcu_traffic *self, int sda)
{
    const heard_pin *pin = &self->pins[sda];
    uint64_t clocks = 0;
    for (int scl = 0; scl <= last_pin(self); scl++) {
        const message_decoder *decoder = &self->decoders[sda][scl];
        bool is_under_way =
            decoder->message < 0 && machine_now(self->machine) - decoder->began <= LONGEST_ADDRESS;
        if (pin->clocks >> scl & 1 && (pin->fresh >> scl & 1 || is_under_way) &&
            !bus_traffic_has_wave(self, scl))
            clocks |= UINT64_C(1) << scl;
    }
    return clocks;
}

static void serialize_addresses(crtmcu_traffic *self, serializer *s, int sda)
{
    heard_pin *pin = &self->pins[sda];
    uint64_t clocks = awaited_clocks(self, sda);
    uint64_t fresh = pin->fresh & clocks;
    serialize_bits(s, &clocks);
    serialize_bits(s, &fresh);
    for (int scl = 0; scl <= last_pin(self); scl++) {
        message_decoder *decoder = &self->decoders[sda][scl];
        if (!((clocks & ~fresh) >> scl & 1))
            continue;
        decoder->message = -1;
        serialize_past_time(s, &decoder->began);
        decoder->bits = (uint16_t)serialize_number(s, decoder->bits, 1, MAX_PARTIAL_BITS);
    }
    if (!serializer_is_loading(s))
        return;
    pin->clocks = clocks & self->heard;
    pin->fresh = fresh;
    self->started |= (uint64_t)(pin->clocks != 0) << sda;
}

/* The counts hold only for the moment at which they were kept. */
static void serialize_traffic(crtmcu_traffic *self, serializer *s)
{
    sim_time now = machine_now(self->machine);
    s->sim = &self->machine->sim;
    serialize_number(s, now, now, now);
    serialize_targets(self, s);
    for (int sda = 0; sda <= last_pin(self); sda++)
        serialize_addresses(self, s, sda);
}

bool traffic_keep(crtmcu_traffic *self, crtmcu_error *error)
{
    serializer s = {.mode = SERIALIZE_SAVE};
    serialize_traffic(self, &s);
    bool kept = s.failure ? FAIL(error, "%s", s.failure)
                          : machine_attach(self->machine, ATTACHMENT, s.saved, s.at, error);
    free(s.saved);
    return kept;
}

void traffic_take_up(crtmcu_traffic *self)
{
    serializer s = {.mode = SERIALIZE_LOAD, .version = SNAPSHOT_VERSION};
    s.source = machine_attachment(self->machine, ATTACHMENT, &s.end);
    if (!s.source)
        return;
    serialize_traffic(self, &s);
    if (!s.failure)
        return;
    self->target_count = 0;
    self->started = 0;
    for (int pin = 0; pin < CHIP_MAX_PINS; pin++)
        self->pins[pin].clocks = 0;
}
