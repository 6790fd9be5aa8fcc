#include "periph/sync/glitch_filter.h"

static void put(glitch_filter *self, bool level)
{
    self->accepted = level;
    driver_set(&self->driver, push_pull(level));
}

static void accept(void *owner)
{
    glitch_filter *self = owner;
    put(self, !self->accepted);
}

static bool describe_output(glitch_filter *self)
{
    bool pulse = false;
    const wave *steady = net_steady_wave(self->input.net, 1, &pulse);
    if (!steady || wave_shortest(steady, true) <= self->delay ||
        wave_shortest(steady, false) <= self->delay)
        return false;
    wave delayed = wave_delayed(*steady, self->delay);
    listener_sleep(&self->input);
    driver_set_wave(&self->driver, &delayed, push_pull(!pulse), push_pull(pulse));
    return true;
}

static void input_edge(void *owner, bool level)
{
    glitch_filter *self = owner;
    if (level == self->accepted) {
        if (self->swallowed && event_pending(&self->accept))
            self->swallowed(self->owner);
        event_cancel(&self->accept);
    } else if (!describe_output(self)) {
        event_after(&self->accept, self->delay);
    }
}

static void resume(void *owner)
{
    glitch_filter *self = owner;
    sim_time due = net_edge_time(self->input.net, 0) + self->delay;
    bool waiting = due > event_now(&self->accept);
    put(self, net_level(self->input.net) != waiting);
    if (waiting)
        event_at(&self->accept, due);
}

void glitch_filter_init(glitch_filter *self, sim *world, net *input, sim_time delay)
{
    self->delay = delay;
    net_init_in_stage(&self->output, world, STAGE_FILTER);
    event_init(&self->accept, world, STAGE_FILTER, accept, self);
    driver_init(&self->driver, &self->output);
    put(self, net_level(input));
    listener_init(&self->input, input, input_edge, resume, self);
}

void glitch_filter_serialize(glitch_filter *self, serializer *s)
{
    listener_serialize(&self->input, s);
    net_serialize(&self->output, s);
    driver_serialize(&self->driver, s);
    serialize_event(s, &self->accept);
    serialize_bool(s, &self->accepted);
}
