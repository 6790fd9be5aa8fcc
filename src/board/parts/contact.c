/*
 * Push-buttons and switches. A closed contact ties its pin to one rail, and a resistor takes the
 * pin to the other while it is open. The two kinds differ only in how front ends work them.
 */
#include "board/parts/part.h"
#include "format/text.h"

typedef struct contact {
    part base;
    net *pin;
    bool active_level;
    bool closed;
    driver output;
} contact;

/* The pull-down is a voltage, because it must be stronger than a port's own pull-up. */
static void drive_pin(contact *self)
{
    if (self->closed)
        driver_set(&self->output, push_pull(self->active_level));
    else if (self->active_level)
        driver_set_voltage(&self->output, 0);
    else
        driver_set(&self->output, DRIVE_PULL_UP);
}

void contact_set(part *self, bool closed)
{
    ((contact *)self)->closed = closed;
    drive_pin((contact *)self);
}

/* Digits are refused, since a reader could take 0 for the pin's level or for "off". */
bool contact_parse(const part *self, const char *text, bool *closed, crtmcu_error *error)
{
    static const char *const words[] = {"released", "pressed", "release", "press", "off",
                                        "on",       "open",    "closed",  "up",    "down"};
    for (size_t i = 0; i < sizeof words / sizeof words[0]; i++) {
        if (text_equal_nocase(text, words[i])) {
            *closed = i % 2;
            return true;
        }
    }
    return FAIL(error, "the %s %s takes %s, not \"%.40s\"", self->kind->name, self->name,
                self->kind == &button_kind ? "pressed or released" : "on or off", text);
}

static bool configure(part *base, settings *given, crtmcu_error *error)
{
    contact *self = (contact *)base;
    return settings_pin(given, "pin", &self->pin, error) &&
           settings_active_level(given, &self->active_level, error) &&
           settings_flag(given, "closed", &self->closed, error);
}

static void fit(part *base)
{
    contact *self = (contact *)base;
    driver_init(&self->output, self->pin);
    drive_pin(self);
}

static double is_closed(part *base)
{
    return ((contact *)base)->closed;
}

static void serialize_contact(part *base, serializer *s)
{
    contact *self = (contact *)base;
    driver_serialize(&self->output, s);
    serialize_bool(s, &self->closed);
}

const part_kind button_kind = {
    .name = "button",
    .size = sizeof(contact),
    .configure = configure,
    .fit = fit,
    .signal = is_closed,
    .serializer = serialize_contact,
};

const part_kind switch_kind = {
    .name = "switch",
    .size = sizeof(contact),
    .configure = configure,
    .fit = fit,
    .signal = is_closed,
    .serializer = serialize_contact,
};
