#include "sim/net.h"

#include "sim/backlog.h"

#include <string.h>

/* An inverter wired to itself never settles. Past this many rounds, the net stays as it is. */
enum { MAX_ROUNDS = 16 };

enum { HIGH_OUTPUTS = 1 << DRIVE_HIGH | 1 << DRIVE_TIED_HIGH };

static const thresholds ttl = {.low_mv = 800, .high_mv = 2000};

typedef struct resolution {
    drive strength;
    int millivolts;
} resolution;

static bool has_wave(const driver *source)
{
    return source->connected && source->idle != source->pulse;
}

static void follow_wave(driver *source, sim_time time)
{
    if (source->next_edge > time)
        return;
    source->next_edge = wave_edge_time(&source->wave, ++source->edges);
    if (source->next_edge > time)
        return;
    source->edges = wave_edges_by(&source->wave, time);
    source->next_edge = wave_edge_time(&source->wave, source->edges);
}

/* `except`, if not NULL, is left out. */
static resolution resolve(const net *leader, const driver *except)
{
    resolution best = {DRIVE_RELEASED, 0};
    for (const driver *each = leader->drivers; each; each = each->next) {
        drive strength = each->edges % 2 ? each->pulse : each->idle;
        if (each->connected && each != except && strength > best.strength)
            best = (resolution){strength, each->millivolts};
    }
    return best;
}

static bool is_high(drive strength)
{
    return strength == DRIVE_HIGH || strength == DRIVE_PULL_UP || strength == DRIVE_TIED_HIGH;
}

static bool sense(const net *self, resolution state)
{
    if (state.strength != DRIVE_VOLTAGE)
        return is_high(state.strength);
    if (self->level)
        return state.millivolts > self->thresholds.low_mv;
    return state.millivolts >= self->thresholds.high_mv;
}

void net_follow_skipped_edges(net *leader)
{
    if (leader->backlog) {
        backlog_catch_up(leader->backlog);
        return;
    }
    driver *source = leader->sole_wave;
    int64_t first = source->edges;
    follow_wave(source, net_now(leader));
    if (leader->levels[0] == leader->levels[1])
        return;
    leader->steady_edges += source->edges - first;
    int64_t beyond_history = source->edges - first - NET_HISTORY;
    beyond_history = beyond_history > 0 ? beyond_history - beyond_history % 2 : 0;
    for (net *each = leader; each; each = each->next_wired) {
        each->edges += beyond_history;
        for (int64_t edge = first + beyond_history; edge < source->edges; edge++)
            net_record_edge(each, wave_edge_time(&source->wave, edge));
    }
}

/* While this holds, the net skips no edges and reports each change to its contention listener. */
static bool reports_contention(const net *leader)
{
    return leader->may_contend && leader->contention && !leader->contention->asleep;
}

static bool contention_listener_sleeps(const net *leader)
{
    return leader->contention && leader->contention->asleep;
}

static void classify_drivers(net *leader)
{
    int outputs = 0;
    unsigned drives = 0;
    bool waves = false;
    memset(leader->drive_counts, 0, sizeof leader->drive_counts);
    for (const driver *each = leader->drivers; each; each = each->next) {
        if (!each->connected)
            continue;
        outputs += each->idle >= DRIVE_HIGH || each->pulse >= DRIVE_HIGH;
        drives |= 1U << each->idle | 1U << each->pulse;
        waves |= each->idle != each->pulse;
        leader->drive_counts[each->idle]++;
    }
    leader->has_several_outputs = outputs > 1;
    leader->may_contend = leader->has_several_outputs && drives & HIGH_OUTPUTS;
    leader->is_plain = !(drives & (1 << DRIVE_VOLTAGE | 1 << DRIVE_TIED_HIGH)) && !waves &&
                       !leader->may_contend && !leader->next_wired && !leader->observers &&
                       !contention_listener_sleeps(leader);
}

bool net_has_contention(net *self)
{
    net_catch_up(self);
    unsigned drives = 0;
    for (const driver *each = self->leader->drivers; each; each = each->next)
        drives |= (unsigned)each->connected << (each->edges % 2 ? each->pulse : each->idle);
    return drives & HIGH_OUTPUTS && drives >> DRIVE_LOW & 1;
}

/*
 * Edges of two waves can share an instant, and their order then decides whether there is a glitch.
 * A wave that replaces a sleeping block's edges would change that order, and would hide changes
 * from an observer, so such a block is woken.
 */
static void wake_sources_of_contending_waves(net *leader)
{
    int waves = reports_contention(leader);
    for (const net *each = leader; each; each = each->next_wired)
        waves += each->observers != NULL;
    for (const driver *each = leader->drivers; each; each = each->next)
        waves += has_wave(each);
    for (driver *each = leader->drivers; each && waves > 1; each = each->next)
        if (has_wave(each) && each->follows)
            listener_wake(each->follows);
}

/* There is none with two waves, or with a voltage, whose level depends on hysteresis. */
static void find_sole_wave(net *leader)
{
    driver *found = NULL;
    leader->sole_wave = NULL;
    for (driver *each = leader->drivers; each; each = each->next) {
        if (!has_wave(each))
            continue;
        if (found)
            return;
        found = each;
    }
    if (!found)
        return;
    drive rest = resolve(leader, found).strength;
    drive idle = found->idle > rest ? found->idle : rest;
    drive pulse = found->pulse > rest ? found->pulse : rest;
    if (idle == DRIVE_VOLTAGE || pulse == DRIVE_VOLTAGE)
        return;
    leader->sole_wave = found;
    leader->levels[0] = is_high(idle);
    leader->levels[1] = is_high(pulse);
}

static bool anyone_listens(const net *leader)
{
    for (const net *each = leader; each; each = each->next_wired)
        for (const edge_listener *listener = each->listeners; listener; listener = listener->next)
            if (!listener->asleep)
                return true;
    return false;
}

static void plan_next_edge(net *leader)
{
    leader->skipping = leader->sole_wave && leader->next_edge.sim->shortcuts &&
                       !reports_contention(leader) &&
                       (leader->levels[0] == leader->levels[1] || !anyone_listens(leader));
    sim_time next = NEVER;
    for (const driver *each = leader->drivers; each && !leader->skipping; each = each->next)
        if (has_wave(each) && each->next_edge < next)
            next = each->next_edge;
    event_at(&leader->next_edge, next);
}

static void wake(edge_listener *listener)
{
    if (!listener->asleep)
        return;
    listener->asleep = false;
    if (listener->resume)
        listener->resume(listener->owner);
}

static void wake_all(net *leader)
{
    for (net *each = leader; each; each = each->next_wired)
        for (edge_listener *listener = each->listeners; listener; listener = listener->next)
            wake(listener);
}

/* All wired nets take their level before the first listener hears of it. */
static void deliver_level(net *leader)
{
    resolution state = resolve(leader, NULL);
    for (net *each = leader; each; each = each->next_wired) {
        each->has_new_edge = sense(each, state) != each->level;
        if (each->has_new_edge)
            net_record_edge(each, net_now(leader));
    }
    for (net *each = leader; each; each = each->next_wired)
        for (edge_listener *listener = each->listeners; listener && each->has_new_edge;
             listener = listener->next)
            if (!listener->asleep)
                listener->edge(listener->owner, each->level);
}

/*
 * Resolves the net and delivers its edge. A listener may drive the net from its callback. That
 * change is delivered in a further round, once every listener has had this edge.
 */
static void update(net *leader)
{
    if (leader->updating)
        return;
    leader->updating = true;
    leader->skipping = false;
    for (int round = 0; round == 0 || leader->changed; round++) {
        if (leader->changed) {
            wake_all(leader);
            classify_drivers(leader);
            wake_sources_of_contending_waves(leader);
            leader->changed = false;
            find_sole_wave(leader);
        }
        if (round == MAX_ROUNDS) {
            leader->sole_wave = NULL;
            leader->is_plain = false;
            break;
        }
        deliver_level(leader);
    }
    leader->updating = false;
    plan_next_edge(leader);
    if (reports_contention(leader) ||
        (!leader->has_several_outputs && contention_listener_sleeps(leader)))
        leader->contention->changed(leader->contention->owner);
}

static void deliver_edge(void *owner)
{
    net *leader = owner;
    for (driver *each = leader->drivers; each; each = each->next)
        if (has_wave(each))
            follow_wave(each, net_now(leader));
    leader->steady_edges++;
    update(leader);
}

/* Brings the net up to the present, an edge of this very instant included. */
static net *begin_change(net *self)
{
    net *leader = self->leader;
    net_end_backlog(leader);
    net_catch_up(leader);
    if (!leader->updating && leader->next_edge.time <= net_now(leader))
        deliver_edge(leader);
    return leader;
}

static void end_change(net *leader)
{
    leader->changed = true;
    leader->steady_edges = 0;
    update(leader);
    for (net *each = leader; each; each = each->next_wired)
        for (net_observer *observer = each->observers; observer; observer = observer->next)
            event_after(&observer->changed, 0);
}

void net_init_in_stage(net *self, sim *world, event_stage stage)
{
    *self = (net){.thresholds = ttl, .leader = self};
    event_init(&self->next_edge, world, stage, deliver_edge, self);
}

void net_init(net *self, sim *world)
{
    net_init_in_stage(self, world, STAGE_EDGE);
}

void net_set_thresholds(net *self, thresholds levels)
{
    net *leader = begin_change(self);
    self->thresholds = levels;
    end_change(leader);
}

void net_wire(net *self, net *other)
{
    net *leader = begin_change(self);
    net *follower = begin_change(other);
    if (leader == follower)
        return;
    event_cancel(&follower->next_edge);
    driver **last_driver = &leader->drivers;
    while (*last_driver)
        last_driver = &(*last_driver)->next;
    *last_driver = follower->drivers;
    follower->drivers = NULL;
    net **last_net = &leader->next_wired;
    while (*last_net)
        last_net = &(*last_net)->next_wired;
    *last_net = follower;
    for (net *each = follower; each; each = each->next_wired)
        each->leader = leader;
    end_change(leader);
}

int64_t net_edges(net *self)
{
    net_catch_up(self);
    return self->edges;
}

/* A net begins low, so its odd edges rise. */
int64_t net_rises(net *self)
{
    return (net_edges(self) + 1) / 2;
}

sim_time net_steady_until(net *self)
{
    const net *leader = self->leader;
    net_catch_up(self);
    if (leader->backlog)
        return leader->backlog->first ? leader->backlog->first->time : NEVER;
    return leader->skipping && leader->levels[0] != leader->levels[1] ? leader->sole_wave->next_edge
                                                                      : NEVER;
}

int net_millivolts(net *self, int supply_mv)
{
    net_catch_up(self);
    resolution state = resolve(self->leader, NULL);
    if (state.strength == DRIVE_VOLTAGE)
        return state.millivolts;
    return is_high(state.strength) ? supply_mv : 0;
}

double net_mean_millivolts(net *self, int supply_mv)
{
    const net *leader = self->leader;
    if (!leader->sole_wave)
        return net_millivolts(self, supply_mv);
    const wave *shape = &leader->sole_wave->wave;
    double duty =
        (double)(shape->width * (shape->burst ? shape->burst : 1)) / (double)shape->period;
    return supply_mv * (leader->levels[1] * duty + leader->levels[0] * (1 - duty));
}

void net_observe(net *self, net_observer *observer, void (*changed)(void *), void *owner)
{
    net *leader = begin_change(self);
    event_init(&observer->changed, self->next_edge.sim, STAGE_BLOCK, changed, owner);
    observer->next = self->observers;
    self->observers = observer;
    end_change(leader);
}

void contention_listener_init(contention_listener *self, net *source, void (*changed)(void *),
                              void *owner)
{
    *self = (contention_listener){.changed = changed, .owner = owner};
    source->contention = self;
}

const wave *net_steady_wave(const net *self, int edges, bool *pulse_level)
{
    const net *leader = self->leader;
    if (!leader->next_edge.sim->shortcuts || !leader->sole_wave || leader->steady_edges < edges)
        return NULL;
    *pulse_level = leader->levels[1];
    return &leader->sole_wave->wave;
}

void driver_init(driver *self, net *target)
{
    *self = (driver){.net = target, .next = target->leader->drivers, .connected = true};
    target->leader->drivers = self;
}

static void set_steady(driver *self, drive strength, int millivolts)
{
    if (self->idle == strength && self->pulse == strength && self->millivolts == millivolts)
        return;
    net *leader = self->connected ? begin_change(self->net) : NULL;
    self->idle = strength;
    self->pulse = strength;
    self->millivolts = millivolts;
    if (leader)
        end_change(leader);
}

/* A fast path with the same effect as update(), for plain nets such as a busy I2C bus. */
static void switch_plain_driver(net *leader, driver *self, drive strength)
{
    bool level = plain_net_switch(leader, self, strength);
    if (level == leader->level)
        return;
    net_record_edge(leader, net_now(leader));
    leader->updating = true;
    for (edge_listener *listener = leader->listeners; listener; listener = listener->next)
        listener->edge(listener->owner, level);
    leader->updating = false;
    if (leader->changed)
        update(leader);
}

/* An output that drives high must be the net's only one. */
static bool stays_plain(const net *leader, const driver *self, drive strength)
{
    const int *counts = leader->drive_counts;
    if (strength == DRIVE_LOW)
        return counts[DRIVE_HIGH] == (self->idle == DRIVE_HIGH);
    if (strength == DRIVE_HIGH)
        return counts[DRIVE_HIGH] + counts[DRIVE_LOW] == (self->idle >= DRIVE_HIGH);
    return strength < DRIVE_VOLTAGE;
}

/* As when a slave takes hold of SCL in the fall that the master makes. */
static bool joins_low_outputs(const net *leader, drive strength)
{
    return strength == DRIVE_LOW && !leader->changed && !leader->level &&
           leader->drive_counts[DRIVE_LOW];
}

void driver_change(driver *self, drive strength)
{
    net *leader = self->net->leader;
    if (leader->is_plain && self->connected && !self->millivolts &&
        (!leader->updating || joins_low_outputs(leader, strength)) &&
        stays_plain(leader, self, strength))
        switch_plain_driver(leader, self, strength);
    else
        set_steady(self, strength, 0);
}

void driver_set_voltage(driver *self, int millivolts)
{
    set_steady(self, DRIVE_VOLTAGE, millivolts);
}

static void join_wave(driver *self)
{
    self->edges = wave_edges_by(&self->wave, net_now(self->net));
    self->next_edge = wave_edge_time(&self->wave, self->edges);
}

void driver_set_wave(driver *self, const wave *shape, drive idle, drive pulse)
{
    wave copy = *shape; /* begin_change() may run the listeners of whoever owns it */
    net *leader = self->connected ? begin_change(self->net) : NULL;
    self->wave = copy;
    self->idle = idle;
    self->pulse = pulse;
    if (!leader)
        return;
    join_wave(self);
    end_change(leader);
}

void driver_connect(driver *self, bool connected)
{
    if (self->connected == connected)
        return;
    net *leader = begin_change(self->net);
    self->connected = connected;
    if (has_wave(self))
        join_wave(self);
    end_change(leader);
}

void driver_choose(driver *usual, driver *other, bool other_chosen)
{
    driver_connect(other_chosen ? other : usual, true);
    driver_connect(other_chosen ? usual : other, false);
}

void net_rebuild_from_drivers(net *leader)
{
    for (driver *each = leader->drivers; each; each = each->next)
        if (has_wave(each))
            join_wave(each);
    leader->steady_edges = 0;
    classify_drivers(leader);
    find_sole_wave(leader);
    /* The level of a net that hit MAX_ROUNDS may disagree with its drivers. */
    if (sense(leader, resolve(leader, NULL)) != leader->level) {
        leader->sole_wave = NULL;
        leader->is_plain = false;
    }
    plan_next_edge(leader);
}

static void replan(net *leader)
{
    if (!leader->updating)
        plan_next_edge(leader);
}

void listener_init(edge_listener *self, net *source, void (*edge)(void *, bool),
                   void (*resume)(void *), void *owner)
{
    *self = (edge_listener){.edge = edge, .resume = resume, .owner = owner};
    listener_move(self, source);
}

static edge_listener **link_to(net *source, const edge_listener *wanted)
{
    edge_listener **link = &source->listeners;
    while (*link != wanted)
        link = &(*link)->next;
    return link;
}

void listener_relink(edge_listener *self, net *source)
{
    if (self->net) {
        *link_to(self->net, self) = self->next;
        self->net->listener_moves++;
    }
    self->net = source;
    self->next = NULL;
    if (source) {
        *link_to(source, NULL) = self;
        source->listener_moves++;
    }
}

void listener_move(edge_listener *self, net *source)
{
    listener_wake(self);
    net *old = self->net;
    if (old == source)
        return;
    if (old)
        net_end_backlog(old);
    listener_relink(self, NULL);
    if (old)
        replan(old->leader);
    if (!source)
        return;
    net *leader = begin_change(source);
    listener_relink(self, source);
    replan(leader);
}

void listener_sleep(edge_listener *self)
{
    self->asleep = true;
}

void listener_wake(edge_listener *self)
{
    if (!self->asleep)
        return;
    net *leader = begin_change(self->net);
    wake(self);
    replan(leader);
}
