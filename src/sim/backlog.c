#include "sim/backlog.h"

void backlog_init(backlog *self, const event *last, void (*due)(void *), void *owner)
{
    *self = (backlog){.due = *last};
    self->due.fire = due;
    self->due.owner = owner;
}

/* A net that is skipping catches up when it is read, and one that is not plain when it is driven.
 */
static void set_lagging(backlog *self, bool lags)
{
    for (int i = 0; i < 2; i++) {
        self->nets[i]->skipping = lags;
        self->nets[i]->is_plain = !lags;
    }
}

static bool is_firing(const backlog *self)
{
    return !self->nets[0]->skipping;
}

void backlog_begin(backlog *self, net *first, net *second, sim_time end)
{
    self->nets[0] = first;
    self->nets[1] = second;
    first->backlog = second->backlog = self;
    self->end = end;
    self->has_fired = false;
    set_lagging(self, true);
    if (end != NEVER)
        event_at(&self->due, end);
}

static bool fires_before(const event *a, const event *b)
{
    return a->time < b->time || (a->time == b->time && a->rank < b->rank);
}

void backlog_hold_pending(backlog *self, event *which)
{
    sim_time time = which->time;
    event_unqueue(which);
    which->time = time;
    event **link = &self->first;
    while (*link && fires_before(*link, which))
        link = &(*link)->next;
    which->next = *link;
    *link = which;
}

static bool is_past(const backlog *self, const event *held, sim_time now, int fired_rank)
{
    return held && held->time < self->end &&
           (held->time < now || (held->time == now && held->rank < fired_rank));
}

/* While the events fire, the backlog stands in for the queue. */
void backlog_catch_up(backlog *self)
{
    sim *world = self->due.sim;
    sim_time now = world->now;
    int fired_rank = world->fired_rank;
    if (is_firing(self) || !is_past(self, self->first, now, fired_rank))
        return;
    event *queue = world->first;
    world->first = self->first;
    set_lagging(self, false);
    do
        sim_fire_next(world);
    while (is_past(self, world->first, now, fired_rank));
    set_lagging(self, true);
    self->has_fired = true;
    self->first = world->first;
    world->first = queue;
    world->now = now;
    world->fired_rank = fired_rank;
}

static void release_nets(backlog *self)
{
    set_lagging(self, false);
    self->nets[0]->backlog = self->nets[1]->backlog = NULL;
}

void backlog_end(backlog *self)
{
    if (is_firing(self))
        return;
    backlog_catch_up(self);
    release_nets(self);
    event_cancel(&self->due);
    while (self->first) {
        event *held = self->first;
        sim_time time = held->time;
        self->first = held->next;
        held->time = NEVER;
        event_at(held, time);
    }
}

void backlog_discard(backlog *self)
{
    release_nets(self);
    for (; self->first; self->first = self->first->next)
        self->first->time = NEVER;
}

/* The ring has a spare place for each time, so the host need not predict the bits. */
void driver_toggle_unheard(driver *self, uint8_t changes, sim_time time, sim_time period)
{
    net *line = self->net;
    uint64_t edges = (uint64_t)line->edges;
    for (unsigned rest = changes; rest & 0xFF; rest <<= 1, time += period) {
        line->edge_times[(edges + 1) % NET_RING] = time;
        edges += rest >> 7 & 1;
    }
    line->edges = (int64_t)edges;
    line->level = edges % 2;
    plain_net_switch(line, self, open_drain(line->level));
}

void net_add_unheard_pulses(net *self, int count, sim_time period, sim_time width)
{
    sim_time end = *net_history(self, 0) + count * period;
    self->edges += 2 * (int64_t)count;
    *net_history(self, 0) = end;
    for (int age = 1; age < NET_HISTORY && age < 2 * count; age += 2, end -= period) {
        *net_history(self, age) = end - width;
        *net_history(self, age + 1) = end - period;
    }
}
