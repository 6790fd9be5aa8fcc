/*
 * A net is a wire. Drivers act on it, and listeners hear its edges.
 *
 * A driver gives a steady drive or a wave. While a net has one wave on it and no listener awake, it
 * queues no events: its level, edge count and last edge times are worked out when asked for.
 *
 * That is the one shortcut outside the CPU, and blocks take it like this. On an edge, a block asks
 * net_steady_wave(). If it can tell all that this wave will make it do, it describes its own output
 * in turn and calls listener_sleep(). Before anything on the net changes, the listener is woken and
 * its `resume` rebuilds, from the last edge times, the state that it would have had awake.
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
    DRIVE_LOW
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
    struct edge_listener
        *follows; /* may be NULL: the sleeping listener whose edges the wave stands for */
} driver;

typedef struct edge_listener {
    net *net;
    struct edge_listener *next;
    bool asleep;
    void (*edge)(void *owner, bool level);
    void (*resume)(void *owner); /* may be NULL */
    void *owner;
    int place; /* for snapshots: from 1, among the listeners on its net that they keep; else 0 */
} edge_listener;

/* Hears of every change to a net's drivers, also one that makes no edge, later in its instant. */
typedef struct net_observer {
    event changed;
    struct net_observer *next;
} net_observer;

/* Between the two, a voltage leaves the level as it was. */
typedef struct thresholds {
    int low_mv;
    int high_mv;
} thresholds;

enum { NET_HISTORY = 5 };

/* Above the highest voltage in any of the datasheets, the 12.75 V for programming. */
enum { NET_MAX_MILLIVOLTS = 15000 };

struct net {
    thresholds thresholds;
    bool level;
    int64_t edges;
    sim_time edge_times[NET_HISTORY]; /* the newest first */
    edge_listener *listeners;
    bool level_is_news;
    net_observer *observers;

    /* Nets that are wired together keep their own thresholds, and share the rest: the leader's. */
    net *leader;
    net *next_wired;
    driver *drivers;
    driver *sole_wave; /* the one wave that explains the net, if there is such a one */
    bool levels[2];    /* between that wave's pulses, and in them */
    int64_t steady_edges;
    bool has_contenders;      /* two outputs are on it, or more */
    bool may_contend;         /* and one of them can drive it high */
    bool contention_is_known; /* for sim.on_contention's owner to set, until there are no rivals */
    bool is_wired_and; /* nothing but a pull-up and open drains, and only listeners to tell */
    int lows;          /* if so, how many of those pull it low */
    bool skipping;
    bool updating;
    bool changed;
    event next_edge;
    net *next_loaded;
};

void net_init(net *self, sim *world);

/* For a net whose edges come from events of another stage than STAGE_EDGE when not described. */
void net_init_in_stage(net *self, sim *world, event_stage stage);

void net_wire(net *self, net *other);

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

/* When the last edge fell, or with `age` one of the NET_HISTORY - 1 before it. */
static inline sim_time net_edge_time(net *self, int age)
{
    net_catch_up(self);
    return self->edge_times[age];
}

/* The level stays until then, unless an event comes first. */
sim_time net_steady_until(net *self);

/* High and pulled up both mean the supply. */
int net_millivolts(net *self, int supply_mv);

/* Over a period, if one wave explains the net; else as above. */
double net_mean_millivolts(net *self, int supply_mv);

/*
 * Whether one output drives the net high and another low. While that may happen and is not known,
 * the net takes no shortcut, and sim.on_contention hears of its every change; also of the rivals'
 * end.
 */
bool net_has_contention(net *self);

void net_observe(net *self, net_observer *observer, void (*changed)(void *), void *owner);

/*
 * The wave that made at least the last `edges` edges and will make all from now on, and the level
 * of its pulses. NULL if there is none, or if shortcuts are off.
 */
const wave *net_steady_wave(const net *self, int edges, bool *pulse_level);

/* A new driver is connected, and released. */
void driver_init(driver *self, net *target);
void driver_set(driver *self, drive strength);
void driver_set_voltage(driver *self, int millivolts);
void driver_set_wave(driver *self, const wave *shape, drive idle, drive pulse);

/* A driver that is not connected remembers its drive, and has no effect. */
void driver_connect(driver *self, bool connected);

/* Gives a shared pin to one of two functions, without a glitch. */
void driver_choose(driver *usual, driver *other, bool other_chosen);

/* `source` may be NULL, for a listener that hears nothing yet. */
void listener_init(edge_listener *self, net *source, void (*edge)(void *, bool),
                   void (*resume)(void *), void *owner);

/* Wakes the listener first. Neither this nor listener_init() may be called from an `edge` of either
 * net. */
void listener_move(edge_listener *self, net *source);

/* Only from the listener's `edge`, after net_steady_wave() gave a wave. */
void listener_sleep(edge_listener *self);
void listener_wake(edge_listener *self);

/* ---- Snapshots, in net_serialize.c. A net, each driver and each listener is kept by its owner.
 * ---- */

void net_serialize(net *self, serializer *s);
void driver_serialize(driver *self, serializer *s);

/* For a listener that stays on its net. */
void listener_serialize(edge_listener *self, serializer *s);

/* For one that moves between these, of which one may be NULL. */
void listener_serialize_among(edge_listener *self, serializer *s, net *const *choices, int count);

/* For one that is on `source` or on none. */
void listener_serialize_on(edge_listener *self, serializer *s, net *source);

/* Once all is loaded, and well. */
void nets_resume_after_loading(serializer *s);

/* Between net.c and net_serialize.c. Neither makes an edge. */
void listener_relink(edge_listener *self, net *source);
void net_take_up_drivers(net *leader);

#endif
