/* Nets in snapshots. Backlogs end and listeners are woken first, so that no shortcut shows. */
#include "sim/backlog.h"

void net_serialize(net *self, serializer *s)
{
    net_end_backlog(self);
    if (serializer_is_loading(s)) {
        self->next_loaded = s->nets;
        s->nets = self;
        self->skipping = false;
    } else {
        net_edges(self);
    }
    serialize_counter64(s, &self->edges);
    self->level = self->edges % 2;
    sim_time later = s->sim->now;
    for (int age = 0; age < NET_HISTORY; age++) {
        later -= serialize_number(s, later - *net_history(self, age), 0, later);
        *net_history(self, age) = later;
    }
}

void driver_serialize(driver *self, serializer *s)
{
    serialize_bool(s, &self->connected);
    self->idle = (drive)serialize_choice(s, self->idle, DRIVE_LOW);
    self->pulse = (drive)serialize_choice(s, self->pulse, DRIVE_LOW);
    if (self->idle != self->pulse)
        wave_serialize(&self->wave, s);
    else if (self->idle == DRIVE_VOLTAGE)
        self->millivolts = serialize_choice(s, self->millivolts, NET_MAX_MILLIVOLTS);
    else
        self->millivolts = 0;
}

static int place_on_net(const edge_listener *self)
{
    int place = 1;
    for (const edge_listener *each = self->net->listeners; each != self; each = each->next)
        place += each->place != 0;
    return place;
}

/* The order in which listeners hear an edge can matter. */
void listener_serialize(edge_listener *self, serializer *s)
{
    if (serializer_is_loading(s))
        self->asleep = false;
    else
        listener_wake(self);
    self->place = 1;
    if (self->net)
        self->place = (int)serialize_number(s, place_on_net(self), 1, INT16_MAX);
}

void listener_serialize_among(edge_listener *self, serializer *s, net *const *choices, int count)
{
    int choice = 0;
    while (choice < count - 1 && choices[choice] != self->net)
        choice++;
    choice = serialize_choice(s, choice, count - 1);
    if (serializer_is_loading(s))
        listener_relink(self, choices[choice]);
    listener_serialize(self, s);
}

void listener_serialize_on(edge_listener *self, serializer *s, net *source)
{
    listener_serialize_among(self, s, (net *const[]){NULL, source}, 2);
}

/* Listeners that snapshots do not keep are the user's watches, and go last. */
static bool hears_before(const edge_listener *a, const edge_listener *b)
{
    return a->place && (!b->place || a->place < b->place);
}

static void sort_listeners(net *self)
{
    edge_listener *rest = self->listeners;
    self->listeners = NULL;
    while (rest) {
        edge_listener *each = rest;
        rest = each->next;
        edge_listener **link = &self->listeners;
        while (*link && !hears_before(each, *link))
            link = &(*link)->next;
        each->next = *link;
        *link = each;
    }
}

void nets_resume_after_loading(serializer *s)
{
    for (net *each = s->nets; each; each = each->next_loaded) {
        sort_listeners(each);
        if (each->leader == each)
            net_rebuild_from_drivers(each);
    }
}
