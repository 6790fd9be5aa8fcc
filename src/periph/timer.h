/*
 * An up-counter that reports each wrap to 0. It counts the ticks of a divider that runs from time
 * 0, so the first step comes up to a tick early: the "counting deviation" of the AC tables.
 */
#ifndef PERIPH_TIMER_H
#define PERIPH_TIMER_H

#include "sim/serializer.h"

typedef struct timer {
    event wrap;
    sim_clock clock;
    int64_t divider; /* periods of `clock` in a step; 0 while stopped */
    int64_t modulus;
    int64_t base; /* the count while stopped; else the count minus the steps since time 0 */
    void (*wrapped)(void *owner);
    void *owner;
} timer;

/* It begins stopped, at 0. */
void timer_init(timer *self, sim *world, sim_clock clock, int64_t modulus, void (*wrapped)(void *),
                void *owner);

/* Keeps the count. 0 stops the timer. */
void timer_set_divider(timer *self, int64_t divider);
void timer_load(timer *self, int64_t count);
int64_t timer_count(const timer *self);
void timer_serialize(timer *self, serializer *s);

#endif
