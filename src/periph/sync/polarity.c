#include "periph/sync/polarity.h"

static void change(void *owner)
{
    polarity *self = owner;
    self->positive = self->shorter_level;
    self->changed(self->owner);
}

static void judge(polarity *self, bool shorter_level)
{
    if (shorter_level == self->shorter_level)
        return;
    self->shorter_level = shorter_level;
    if (shorter_level == self->positive)
        event_cancel(&self->change);
    else
        event_after(&self->change, self->debounce);
}

static void outlast(void *owner)
{
    polarity *self = owner;
    judge(self, !net_level(self->input.net));
}

static sim_time level_length(polarity *self, int age)
{
    return net_edge_time(self->input.net, age) - net_edge_time(self->input.net, age + 1);
}

static void await_outlast(void *owner)
{
    polarity *self = owner;
    event_at(&self->outlast, net_edge_time(self->input.net, 0) + level_length(self, 0) + 1);
}

static bool wave_agrees(const polarity *self)
{
    bool pulse = false;
    const wave *steady = net_steady_wave(self->input.net, 3, &pulse);
    if (!steady || steady->burst || 2 * steady->width == steady->period)
        return false;
    return (2 * steady->width < steady->period ? pulse : !pulse) == self->shorter_level;
}

static void input_edge(void *owner, bool level)
{
    polarity *self = owner;
    if (self->edges_seen < 3)
        self->edges_seen++;
    if (self->edges_seen == 3 && level_length(self, 0) < level_length(self, 1))
        judge(self, !level);
    if (self->edges_seen == 3 && wave_agrees(self)) {
        event_cancel(&self->outlast);
        listener_sleep(&self->input);
    } else if (self->edges_seen >= 2) {
        await_outlast(self);
    }
}

static void resume(void *owner)
{
    polarity *self = owner;
    await_outlast(self);
    if (self->outlast.time <= event_now(&self->outlast))
        event_cancel(&self->outlast);
}

void polarity_init(polarity *self, sim *world, net *input, sim_time debounce,
                   void (*changed)(void *), void *owner)
{
    *self = (polarity){.debounce = debounce, .changed = changed, .owner = owner};
    event_init(&self->outlast, world, STAGE_BLOCK, outlast, self);
    event_init(&self->change, world, STAGE_BLOCK, change, self);
    listener_init(&self->input, input, input_edge, resume, self);
}

void polarity_reset(polarity *self, bool positive)
{
    listener_wake(&self->input);
    event_cancel(&self->outlast);
    event_cancel(&self->change);
    self->positive = positive;
    self->shorter_level = positive;
    self->edges_seen = 0;
}

void polarity_serialize(polarity *self, serializer *s)
{
    listener_serialize(&self->input, s);
    serialize_bool(s, &self->positive);
    serialize_bool(s, &self->shorter_level);
    self->edges_seen = serialize_choice(s, self->edges_seen, 3);
    serialize_event(s, &self->outlast);
    serialize_event(s, &self->change);
}
