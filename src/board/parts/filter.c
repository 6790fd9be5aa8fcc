/* An RC filter. It follows the pin's mean voltage, so that a PWM need not be turned into edges. */
#include "board/parts/part.h"

typedef struct filter {
    part base;
    net *pin;
    sim_time rc;
    net_observer listener;
    double target; /* volts */
    double value;  /* at `since` */
    sim_time since;
} filter;

/* e to the -x, to about one part in a million. The library does without libm. */
static double decay(double x)
{
    enum { HALVINGS = 12 };
    if (x > 40)
        return 0;
    double small = x / (1 << HALVINGS);
    double result = 1 - small * (1 - small / 2 * (1 - small / 3));
    for (int i = 0; i < HALVINGS; i++)
        result *= result;
    return result;
}

static double volts(part *base)
{
    const filter *self = (filter *)base;
    double elapsed = (double)(base->chip->sim->now - self->since);
    double left = self->rc ? decay(elapsed / (double)self->rc) : 0;
    return self->target + (self->value - self->target) * left;
}

static void retarget(part *base)
{
    filter *self = (filter *)base;
    double target = net_mean_millivolts(self->pin, part_supply_mv(base)) / 1000;
    if (target == self->target)
        return;
    self->value = volts(base);
    self->since = base->chip->sim->now;
    self->target = target;
}

static void pin_changed(void *owner)
{
    retarget(owner);
}

static bool configure(part *base, settings *given, crtmcu_error *error)
{
    filter *self = (filter *)base;
    self->rc = 10 * MILLISECOND;
    return settings_pin(given, "pin", &self->pin, error) &&
           settings_time(given, "rc", &self->rc, error);
}

static void fit(part *base)
{
    filter *self = (filter *)base;
    net_observe(self->pin, &self->listener, pin_changed, self);
    retarget(base);
}

static void serialize_filter(part *base, serializer *s)
{
    enum { MAX_VOLTS = NET_MAX_MILLIVOLTS / 1000 + 1 }; /* with room for rounding */
    filter *self = (filter *)base;
    serialize_event(s, &self->listener.changed);
    serialize_double(s, &self->target, -1, MAX_VOLTS);
    serialize_double(s, &self->value, -1, MAX_VOLTS);
    serialize_past_time(s, &self->since);
}

const part_kind filter_kind = {"filter", sizeof(filter), configure,       fit,
                               retarget, volts,          serialize_filter};
