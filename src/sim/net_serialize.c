/* Nets in snapshots. All taps are woken first, so that no shortcut shows. */
#include "sim/net.h"

void net_stash(net *self, stash *s)
{
    if (stash_loads(s)) {
        self->next_loaded = s->nets;
        s->nets = self;
        self->skipping = false;
    } else {
        net_edges(self);
    }
    stash_tally(s, &self->edges);
    self->level = self->edges % 2;
    sim_time later = s->sim->now;
    for (int age = 0; age < NET_HISTORY; age++) {
        later -= stash_number(s, later - self->edge_times[age], 0, later);
        self->edge_times[age] = later;
    }
}

void driver_stash(driver *self, stash *s)
{
    stash_bool(s, &self->connected);
    self->idle = (drive)stash_choice(s, self->idle, DRIVE_LOW);
    self->pulse = (drive)stash_choice(s, self->pulse, DRIVE_LOW);
    if (self->idle != self->pulse)
        wave_stash(&self->wave, s);
    else if (self->idle == DRIVE_VOLTAGE)
        self->millivolts = stash_choice(s, self->millivolts, NET_MOST_MILLIVOLTS);
    else
        self->millivolts = 0;
}

static int place_on_net(const tap *self)
{
    int place = 1;
    for (const tap *each = self->net->taps; each != self; each = each->next)
        place += each->place != 0;
    return place;
}

/* The order in which taps hear an edge can matter. */
void tap_stash(tap *self, stash *s)
{
    if (stash_loads(s))
        self->asleep = false;
    else
        tap_wake(self);
    self->place = 1;
    if (self->net)
        self->place = (int)stash_number(s, place_on_net(self), 1, INT16_MAX);
}

void tap_stash_among(tap *self, stash *s, net *const *choices, int count)
{
    int choice = 0;
    while (choice < count - 1 && choices[choice] != self->net)
        choice++;
    choice = stash_choice(s, choice, count - 1);
    if (stash_loads(s))
        tap_relink(self, choices[choice]);
    tap_stash(self, s);
}

void tap_stash_on(tap *self, stash *s, net *source)
{
    tap_stash_among(self, s, (net *const[]){NULL, source}, 2);
}

/* Taps that snapshots do not keep are the user's watches, and go last. */
static bool hears_before(const tap *a, const tap *b)
{
    return a->place && (!b->place || a->place < b->place);
}

static void sort_taps(net *self)
{
    tap *rest = self->taps;
    self->taps = NULL;
    while (rest) {
        tap *each = rest;
        rest = each->next;
        tap **link = &self->taps;
        while (*link && !hears_before(each, *link))
            link = &(*link)->next;
        each->next = *link;
        *link = each;
    }
}

void nets_go_on_after_loading(stash *s)
{
    for (net *each = s->nets; each; each = each->next_loaded) {
        sort_taps(each);
        if (each->leader == each)
            net_take_up_drivers(each);
    }
}
