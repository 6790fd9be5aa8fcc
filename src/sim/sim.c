#include "sim/sim.h"

enum { RANKS_PER_STAGE = 1 << 20 };

void event_init(event *self, sim *world, event_stage stage, void (*fire)(void *), void *owner)
{
    *self = (event){
        .sim = world,
        .time = NEVER,
        .rank = (int)stage * RANKS_PER_STAGE + world->events_made++,
        .fire = fire,
        .owner = owner,
    };
}

void event_unqueue(event *self)
{
    event **link = &self->sim->first;
    while (*link != self)
        link = &(*link)->next;
    *link = self->next;
    self->time = NEVER;
}

static bool fires_before(const event *a, const event *b)
{
    return a->time < b->time || (a->time == b->time && a->rank < b->rank);
}

/* A sorted list: a machine seldom has ten events queued, and new ones mostly go near the front. */
void event_at(event *self, sim_time time)
{
    if (time < self->sim->now)
        time = self->sim->now;
    if (time == self->time)
        return;
    event_cancel(self);
    if (time == NEVER)
        return;
    self->time = time;
    event **link = &self->sim->first;
    while (*link && fires_before(*link, self))
        link = &(*link)->next;
    self->next = *link;
    *link = self;
}

void event_after(event *self, sim_time delay)
{
    event_at(self, self->sim->now + delay);
}
