#include "periph/timer.h"

static int64_t steps_so_far(const timer *self)
{
    sim_time now = event_now(&self->wrap);
    if (!self->divider)
        return 0;
    /* A handler that reloads the timer waits for this, so it is one division where it can be. */
    return self->clock.rest == 0 ? now / (self->clock.whole * self->divider)
                                 : clock_tick(&self->clock, now) / self->divider;
}

static void plan_wrap(timer *self)
{
    int64_t tick = (self->modulus - self->base) * self->divider;
    event_at(&self->wrap, self->divider ? clock_time(&self->clock, tick) : NEVER);
}

static void wrap(void *owner)
{
    timer *self = owner;
    self->base -= self->modulus;
    plan_wrap(self);
    self->wrapped(self->owner);
}

void timer_init(timer *self, sim *world, sim_clock clock, int64_t modulus, void (*wrapped)(void *),
                void *owner)
{
    *self = (timer){.clock = clock, .modulus = modulus, .wrapped = wrapped, .owner = owner};
    event_init(&self->wrap, world, STAGE_BLOCK, wrap, self);
}

int64_t timer_count(const timer *self)
{
    return (self->base + steps_so_far(self)) % self->modulus;
}

void timer_load(timer *self, int64_t count)
{
    self->base = count - steps_so_far(self);
    plan_wrap(self);
}

void timer_set_divider(timer *self, int64_t divider)
{
    int64_t count = timer_count(self);
    self->divider = divider;
    timer_load(self, count);
}

void timer_serialize(timer *self, serializer *s)
{
    enum { LARGEST_DIVIDER = 1 << 22 };
    int64_t count = serialize_number(s, timer_count(self), 0, self->modulus - 1);
    self->divider = serialize_number(s, self->divider, 0, LARGEST_DIVIDER);
    if (serializer_is_loading(s))
        timer_load(self, count);
}
