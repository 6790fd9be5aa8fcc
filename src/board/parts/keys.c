/* Keys on a resistor ladder. Each pulls the pin to ground through its own resistor. */
#include "board/parts/part.h"
#include "format/text.h"

#include <string.h>

enum { MAX_KEYS = 16 };

typedef struct keys {
    part base;
    net *pin;
    driver ladder;
    int64_t pull_up_ohms;
    int64_t pull_down_ohms; /* 0 for none */
    char names[MAX_KEYS][LONGEST_SETTING + 1];
    int64_t ohms[MAX_KEYS];
    int count;
    unsigned held;
} keys;

/* The pin's own pull-up is left out: an ADC input has none. */
static int ladder_mv(const keys *self)
{
    double conductance = self->pull_down_ohms ? 1.0 / (double)self->pull_down_ohms : 0;
    for (int i = 0; i < self->count; i++) {
        if (!(self->held >> i & 1))
            continue;
        if (self->ohms[i] == 0)
            return 0;
        conductance += 1.0 / (double)self->ohms[i];
    }
    return (int)(part_supply_mv(&self->base) / (1 + (double)self->pull_up_ohms * conductance));
}

static void drive_pin(part *base)
{
    keys *self = (keys *)base;
    if (self->held || self->pull_down_ohms)
        driver_set_voltage(&self->ladder, ladder_mv(self));
    else
        driver_set(&self->ladder, DRIVE_PULL_UP);
}

void keys_hold(part *self, unsigned held)
{
    ((keys *)self)->held = held;
    drive_pin(self);
}

const char *keys_name_at(const part *self, int index)
{
    const keys *ladder = (const keys *)self;
    return index < ladder->count ? ladder->names[index] : NULL;
}

static bool configure(part *base, settings *given, crtmcu_error *error)
{
    keys *self = (keys *)base;
    self->pull_up_ohms = 10000;
    if (!settings_pin(given, "pin", &self->pin, error) ||
        !settings_ohms(given, "pull-up", &self->pull_up_ohms, error) ||
        !settings_ohms(given, "pull-down", &self->pull_down_ohms, error))
        return false;
    for (int i = 0; i < given->count; i++) {
        const char *name = given->list[i].name;
        if (given->list[i].taken)
            continue;
        if (self->count == MAX_KEYS)
            return FAIL(error, "a ladder has up to %d keys", MAX_KEYS);
        if (text_equal_nocase(name, "none") || strchr(name, '+'))
            return FAIL(error, "a key cannot be named \"%s\"", name);
        if (!settings_ohms(given, name, &self->ohms[self->count], error))
            return false;
        memcpy(self->names[self->count++], name, LONGEST_SETTING + 1);
    }
    return self->count || FAIL(error, "a ladder needs a key, such as menu=5.1k");
}

static void fit(part *base)
{
    keys *self = (keys *)base;
    driver_init(&self->ladder, self->pin);
    drive_pin(base);
}

static double volts(part *base)
{
    return net_millivolts(((keys *)base)->pin, part_supply_mv(base)) / 1000.0;
}

static void serialize_keys(part *base, serializer *s)
{
    keys *self = (keys *)base;
    driver_serialize(&self->ladder, s);
    self->held = (unsigned)serialize_choice(s, self->held, (1 << self->count) - 1);
}

const part_kind keys_kind = {"keys",    sizeof(keys), configure,     fit,
                             drive_pin, volts,        serialize_keys};
