/* Parts on one pin that have no state: a line that is watched, and resistors. */
#include "board/parts/part.h"

typedef struct line {
    part base;
    net *pin;
    bool active_level;
    driver resistor;
} line;

static bool configure_pin(part *base, settings *given, crtmcu_error *error)
{
    return settings_pin(given, "pin", &((line *)base)->pin, error);
}

static bool configure_line(part *base, settings *given, crtmcu_error *error)
{
    line *self = (line *)base;
    self->active_level = true;
    return settings_active_level(given, &self->active_level, error) &&
           configure_pin(base, given, error);
}

static double is_active(part *base)
{
    line *self = (line *)base;
    return part_has_power(base) && net_level(self->pin) == self->active_level;
}

net *line_pin(const part *self)
{
    return ((const line *)self)->pin;
}

static void fit(part *base)
{
    line *self = (line *)base;
    if (base->kind == &line_kind)
        return;
    driver_init(&self->resistor, self->pin);
    driver_set(&self->resistor, base->kind == &pull_up_kind ? DRIVE_PULL_UP : DRIVE_PULL_DOWN);
}

const part_kind line_kind = {"line", sizeof(line), configure_line, fit, NULL, is_active, NULL};
const part_kind pull_up_kind = {"pull-up", sizeof(line), configure_pin, fit, NULL, NULL, NULL};
const part_kind pull_down_kind = {"pull-down", sizeof(line), configure_pin, fit, NULL, NULL, NULL};
