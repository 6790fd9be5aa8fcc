/* The present instant of one machine, and its queue of future events. */
#ifndef SIM_SIM_H
#define SIM_SIM_H

#include "sim/clock.h"

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>

/*
 * Events of one instant fire by stage, then in the order in which they were made, never in the
 * order in which they were scheduled: shortcuts change that one.
 *
 * An edge of a described wave counts as past from the start of its instant. The events that deliver
 * the same edges one by one must therefore come before any event that could read a net.
 */
typedef enum event_stage {
    STAGE_FILTER,   /* a delayed copy of an earlier edge */
    STAGE_EDGE,     /* an edge of a wave */
    STAGE_BLOCK,    /* the timers of chip and board */
    STAGE_STIMULUS, /* the user's inputs */
    STAGE_CHECK     /* checks of the state in which the instant ends */
} event_stage;

typedef struct sim sim;

typedef struct event {
    sim *sim;
    sim_time time; /* NEVER while it is not queued */
    int rank;
    void (*fire)(void *owner);
    void *owner;
    struct event *next;
} event;

struct sim {
    sim_time now;
    event *first;
    int fired_rank; /* the highest of the present instant; INT_MAX once all its events have fired */
    int events_made;
    bool shortcuts;
};

void event_init(event *self, sim *world, event_stage stage, void (*fire)(void *), void *owner);

/* Schedules the event, or moves it. A time in the past means now. */
void event_at(event *self, sim_time time);
void event_after(event *self, sim_time delay);
void event_unqueue(event *self); /* one that is pending */

static inline bool event_pending(const event *self)
{
    return self->time != NEVER;
}

static inline void event_cancel(event *self)
{
    if (event_pending(self))
        event_unqueue(self);
}

static inline sim_time event_now(const event *self)
{
    return self->sim->now;
}

static inline sim_time sim_next(const sim *self)
{
    return self->first ? self->first->time : NEVER;
}

static inline void sim_fire_next(sim *self)
{
    event *due = self->first;
    self->first = due->next;
    if (due->time != self->now || due->rank > self->fired_rank)
        self->fired_rank = due->rank;
    self->now = due->time;
    due->time = NEVER;
    due->fire(due->owner);
}

/* Fires all that is due by `time`, which becomes the present. */
static inline void sim_advance(sim *self, sim_time time)
{
    while (sim_next(self) <= time)
        sim_fire_next(self);
    self->now = time;
    self->fired_rank = INT_MAX;
}

#endif
