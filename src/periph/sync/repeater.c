#include "periph/sync/repeater.h"

static void copy_level(void *owner)
{
    repeater *self = owner;
    driver_set(&self->output, push_pull(net_level(self->input.net) != self->inverts));
}

static void input_edge(void *owner, bool level)
{
    (void)level;
    repeater *self = owner;
    bool pulse = false;
    const wave *steady = net_steady_wave(self->input.net, 1, &pulse);
    if (!steady) {
        copy_level(self);
        return;
    }
    pulse = pulse != self->inverts;
    listener_sleep(&self->input);
    driver_set_wave(&self->output, steady, push_pull(!pulse), push_pull(pulse));
}

void repeater_init(repeater *self, net *pin)
{
    self->inverts = false;
    listener_init(&self->input, NULL, input_edge, copy_level, self);
    driver_init(&self->output, pin);
    driver_connect(&self->output, false);
    self->output.follows = &self->input;
}

void repeater_select(repeater *self, net *source, bool inverts)
{
    if (source == self->input.net && inverts == self->inverts)
        return;
    listener_move(&self->input, source);
    self->inverts = inverts;
    if (source)
        copy_level(self);
}

void repeater_serialize(repeater *self, serializer *s, net *const *sources, int count)
{
    listener_serialize_among(&self->input, s, sources, count);
    driver_serialize(&self->output, s);
    serialize_bool(s, &self->inverts);
}
