/*
 * Nets: the wires on which the chip's blocks and the board's parts meet.
 *
 * Drivers. Each output has a `driver` on its net, which is released, a pull resistor, a voltage,
 * high or low. The strongest drive wins, and the net's thresholds turn a voltage into a level.
 * net_wire() joins nets for good; the first is the "leader" and holds the drivers of all.
 *
 * Listeners. An `edge_listener` is called on each change of level, synchronously, from within the
 * driver_set() or the event that caused it, in the order in which listeners joined the net. It may
 * drive any net from there. A `net_observer` is for analog changes, and a `contention_listener`
 * for outputs that oppose each other.
 *
 *     driver_init(&self->output, pin);
 *     listener_init(&self->input, other_pin, input_edge, NULL, self);
 *     driver_set(&self->output, open_drain(level));       for instance in input_edge()
 *
 * Waves. A periodic signal (PWM, sync) is put on a net once, as a `wave`. While that is the net's
 * only wave and no listener is awake, the net is "skipping": it queues no events, and its level,
 * edge count and last edge times are computed on demand. So use net_level() and its kin, never the
 * fields. With a listener awake, `next_edge` delivers the edges one by one.
 *
 * Sleeping. This is the shortcut for blocks that a wave drives. In its edge callback a block asks
 * net_steady_wave(). If it can predict all that this wave will make it do, it puts a wave on its
 * own output and calls listener_sleep(). When any driver of the net changes, the listener is woken
 * before the next edge, and its `resume` rebuilds from net_edge_time() the state that it would have
 * had awake. periph/sync/repeater.c is the smallest example. With sim.shortcuts off, nets never
 * skip and listeners never sleep; tests require both ways to give the same snapshots.
 *
 * Backlogs. A pair of nets may also skip edges that are no wave's, as an I2C bus does within a
 * byte. The functions here make up for those first, so that only their owner can tell. See
 * backlog.h.
 *
 * Ownership. Nothing is allocated here. Nets, drivers and listeners are members of their blocks,
 * must not move, and are serialized by those blocks.
 */
#ifndef SIM_NET_H
#define SIM_NET_H

#include "sim/sim.h"
#include "sim/wave.h"

/* Weakest first; the strongest drive on a net decides. A net that nothing drives reads low. */
typedef enum drive {
    DRIVE_RELEASED,
    DRIVE_PULL_DOWN,
    DRIVE_PULL_UP,
    DRIVE_VOLTAGE,
    DRIVE_HIGH,
    DRIVE_LOW,
    DRIVE_TIED_HIGH /* A wire to VDD holds the net high against any output. It is never serialized.
                     */
} drive;

static inline drive push_pull(bool level)
{
    return level ? DRIVE_HIGH : DRIVE_LOW;
}

static inline drive open_drain(bool level)
{
    return level ? DRIVE_RELEASED : DRIVE_LOW;
}

typedef struct net net;

typedef struct driver {
    net *net;
    struct driver *next;
    bool connected;
    drive idle;     /* the steady drive, or that between a wave's pulses */
    drive pulse;    /* the same as `idle` without a wave */
    int millivolts; /* for DRIVE_VOLTAGE */
    wave wave;
    int64_t edges; /* of the wave, as far as the net has followed it */
    sim_time next_edge;
    /* May be NULL. The sleeping listener whose output edges this wave replaces. */
    struct edge_listener *follows;
} driver;

typedef struct edge_listener {
    net *net;
    struct edge_listener *next;
    bool asleep;
    void (*edge)(void *owner, bool level);
    void (*resume)(void *owner); /* may be NULL */
    void *owner;
    const struct backlog *ignores; /* may be NULL; none of its edges mean anything to `edge` */
    int place; /* its order among the net's serialized listeners, from 1; 0 if not serialized */
} edge_listener;

/* An event that fires in the same instant as any change of a net's drivers, edge or not. */
typedef struct net_observer {
    event changed;
    struct net_observer *next;
} net_observer;

/*
 * While it is awake and the net has two outputs that could oppose each other, the net skips no
 * edges and calls `changed` after each change. Its owner may set `asleep`, which allows skipping
 * again. It is then called only when fewer than two outputs are left.
 */
typedef struct contention_listener {
    bool asleep;
    void (*changed)(void *owner);
    void *owner;
} contention_listener;

/* Between the two, a voltage leaves the level as it was. */
typedef struct thresholds {
    int low_mv;
    int high_mv;
} thresholds;

/* A net remembers the times of this many edges, in a ring whose size is a power of two. */
enum { NET_HISTORY = 5, NET_RING = 8 };

/* Above the highest voltage in any of the datasheets, the 12.75 V for programming. */
enum { NET_MAX_MILLIVOLTS = 15000 };

struct net {
    thresholds thresholds;
    bool level;
    int64_t edges;
    sim_time edge_times[NET_RING]; /* See net_history(). */
    edge_listener *listeners;
    uint64_t listener_moves; /* It counts those that have come or gone. */
    bool has_new_edge;       /* that is being delivered */
    net_observer *observers;
    contention_listener *contention; /* may be NULL; only the leader's is called */

    /* Nets that are wired together each keep the members above, and use the leader's below. */
    net *leader;
    net *next_wired;
    driver *drivers;
    driver *sole_wave;        /* the only driver with a wave; NULL if edges cannot be skipped */
    bool levels[2];           /* between that wave's pulses, and in them */
    int64_t steady_edges;     /* since the drivers last changed */
    bool has_several_outputs; /* that drive high or low */
    bool may_contend;         /* and one of them can drive high */
    bool is_plain;            /* It has no wave, voltage, wire, observer or contention. */
    int drive_counts[DRIVE_TIED_HIGH + 1]; /* if so, how many drivers have each drive */
    bool skipping;                         /* the edges of `sole_wave`, or of `backlog` */
    struct backlog *backlog;               /* may be NULL */
    bool updating;                         /* listeners are being called */
    bool changed; /* a driver has changed since the net was last resolved */
    event next_edge;
    net *next_loaded; /* in the serializer's list */
};

void net_init(net *self, sim *world);

/* For a net whose edges come from events of another stage than STAGE_EDGE when not described. */
void net_init_in_stage(net *self, sim *world, event_stage stage);

void net_wire(net *self, net *other);

/* A voltage that is on the net is read anew, which may make an edge. */
void net_set_thresholds(net *self, thresholds levels);

static inline sim_time net_now(const net *self)
{
    return event_now(&self->next_edge);
}

/* Accounts for the edges that were skipped. */
void net_follow_skipped_edges(net *leader);

static inline void net_catch_up(net *self)
{
    if (self->leader->skipping)
        net_follow_skipped_edges(self->leader);
}

static inline bool net_level(net *self)
{
    net_catch_up(self);
    return self->level;
}

int64_t net_rises(net *self);
int64_t net_edges(net *self);

/* Where net_edge_time() finds its answer. It does not catch up. */
static inline sim_time *net_history(net *self, int age)
{
    return &self->edge_times[(uint64_t)(self->edges - age) % NET_RING];
}

/* The time of the last edge (`age` 0) or of an earlier one, up to `age` NET_HISTORY - 1. */
static inline sim_time net_edge_time(net *self, int age)
{
    net_catch_up(self);
    return *net_history(self, age);
}

/* The time until which the level cannot change, unless an event fires first. */
sim_time net_steady_until(net *self);

/* High and pulled up both mean the supply. */
int net_millivolts(net *self, int supply_mv);

/* The mean over a period if the net carries a single wave, and otherwise net_millivolts(). */
double net_mean_millivolts(net *self, int supply_mv);

/* Whether one output drives the net high now, and another low. */
bool net_has_contention(net *self);

/* A net has at most one. */
void contention_listener_init(contention_listener *self, net *source, void (*changed)(void *),
                              void *owner);

void net_observe(net *self, net_observer *observer, void (*changed)(void *), void *owner);

/*
 * The wave that made at least the last `edges` edges and will make all from now on, and the level
 * of its pulses. NULL if there is none, or if shortcuts are off.
 */
const wave *net_steady_wave(const net *self, int edges, bool *pulse_level);

/* A new driver is connected, and released. */
void driver_init(driver *self, net *target);

/* Only for driver_set(). */
void driver_change(driver *self, drive strength);

static inline void driver_set(driver *self, drive strength)
{
    if (self->idle != strength || self->pulse != strength || self->millivolts)
        driver_change(self, strength);
}

void driver_set_voltage(driver *self, int millivolts);
void driver_set_wave(driver *self, const wave *shape, drive idle, drive pulse);

/* A driver that is not connected remembers its drive, and has no effect. */
void driver_connect(driver *self, bool connected);

/* Gives a shared pin to one of two functions, without a glitch. */
void driver_choose(driver *usual, driver *other, bool other_chosen);

/* `source` may be NULL, for a listener that hears nothing yet. */
void listener_init(edge_listener *self, net *source, void (*edge)(void *, bool),
                   void (*resume)(void *), void *owner);

/*
 * Wakes the listener first. Neither this nor listener_init() may be called from an edge callback
 * of the old or the new net.
 */
void listener_move(edge_listener *self, net *source);

/* Only from the listener's `edge`, after net_steady_wave() gave a wave. */
void listener_sleep(edge_listener *self);
void listener_wake(edge_listener *self);

/* ---- Snapshots, in net_serialize.c ---- */

void net_serialize(net *self, serializer *s);
void driver_serialize(driver *self, serializer *s);

/* For a listener that stays on its net. */
void listener_serialize(edge_listener *self, serializer *s);

/* For one that moves between these, of which one may be NULL. */
void listener_serialize_among(edge_listener *self, serializer *s, net *const *choices, int count);

/* For one that is on `source` or on none. */
void listener_serialize_on(edge_listener *self, serializer *s, net *source);

/* Call this once, after everything has loaded without failure. */
void nets_resume_after_loading(serializer *s);

/* ---- Private to net.c, net_serialize.c and backlogs ---- */

static inline void net_record_edge(net *self, sim_time time)
{
    self->edges++;
    *net_history(self, 0) = time;
    self->level = !self->level;
}

/* Changes a driver of a plain net, and gives the level that the net must take. */
static inline bool plain_net_switch(net *leader, driver *output, drive strength)
{
    int *counts = leader->drive_counts;
    counts[output->idle]--;
    counts[strength]++;
    output->idle = output->pulse = strength;
    leader->has_several_outputs = counts[DRIVE_LOW] > 1;
    return !counts[DRIVE_LOW] && counts[DRIVE_HIGH] | counts[DRIVE_PULL_UP];
}

/* Neither makes an edge. */
void listener_relink(edge_listener *self, net *source);
void net_rebuild_from_drivers(net *leader);

#endif
