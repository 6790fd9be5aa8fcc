/*
 * A backlog holds events out of the queue, and fires them late. This is possible for events that
 * change nothing but two plain nets and the private state of their listeners.
 *
 * - Whatever reads one of the nets first fires the held events that are past, each at its own time.
 *   Those that they schedule are held too. The queue does not change.
 * - Whatever drives one, moves a listener or saves a snapshot does the same, and then ends the
 *   backlog, which puts the remaining events back in the queue. Any code that reschedules a held
 *   event, or relies on the private state, must call net_end_backlog() first.
 * - If nothing has fired by the time that the backlog is due, its owner may discard the events and
 *   work out their result in one go. That is the gain; periph/i2c/burst.h describes the one use.
 */
#ifndef SIM_BACKLOG_H
#define SIM_BACKLOG_H

#include "sim/net.h"

typedef struct backlog {
    net *nets[2];
    event *first; /* in the queue's order */
    sim_time end; /* No event at or after it is fired late. */
    event due;    /* at `end` */
    bool has_fired;
} backlog;

/* `due` takes the place of `last`, the event with which the backlog ends, within its instant. */
void backlog_init(backlog *self, const event *last, void (*due)(void *), void *owner);

static inline bool net_allows_backlog(const net *self)
{
    const net *leader = self->leader;
    return leader->is_plain && !leader->updating && !leader->backlog &&
           leader->next_edge.sim->shortcuts;
}

/* `end` may be NEVER. */
void backlog_begin(backlog *self, net *first, net *second, sim_time end);

/* Only for backlog_hold(). */
void backlog_hold_pending(backlog *self, event *which);

/* Takes the event if it is pending. It must not be due in the present instant. */
static inline void backlog_hold(backlog *self, event *which)
{
    if (event_pending(which))
        backlog_hold_pending(self, which);
}

/* The next two do nothing while the backlog's own events fire. */
void backlog_catch_up(backlog *self);
void backlog_end(backlog *self);

/* Ends the backlog and cancels its events. Only when it is due, or if it has no end. */
void backlog_discard(backlog *self);

static inline void net_end_backlog(net *self)
{
    if (self->backlog)
        backlog_end(self->backlog);
}

/* ---- Edges up to the present, which no listener hears, as a backlog ends ---- */

static inline void driver_set_unheard(driver *self, drive strength, sim_time time)
{
    if (self->idle != strength && plain_net_switch(self->net, self, strength) != self->net->level)
        net_record_edge(self->net, time);
}

/*
 * For an open drain that is the net's only output. Each bit of `changes`, from the top, is a
 * `period` after the one before, and a 1 makes an edge.
 */
void driver_toggle_unheard(driver *self, uint8_t changes, sim_time time, sim_time period);

/* Adds `count` pulses that each end a `period` after the edge before them. */
void net_add_unheard_pulses(net *self, int count, sim_time period, sim_time width);

#endif
