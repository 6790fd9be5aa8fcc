#include "board/parts/sync_input.h"

#include "sim/pulse_rate.h"

/* The edges of a steady wave are rounded to picoseconds, so its periods differ by less than this.
 */
enum { ROUNDING = 4 };

static bool period_matches(const pulse_train *train, sim_time period, sim_time margin)
{
    sim_time tolerance = train->period / 100 - margin;
    return period > train->period - tolerance && period < train->period + tolerance;
}

static void follow_period(pulse_train *train, sim_time period, sim_time now)
{
    if (!period_matches(train, period, 0))
        *train = (pulse_train){period, now};
}

/* This is called at the end of each pulse, of which a composite signal's Vsync makes long ones. */
static void separate_vsync(sync_input *self, sim_time began, sim_time now)
{
    bool was_in_vsync = self->in_vsync;
    self->in_vsync = now - began > self->pulses.period / 2;
    if (self->in_vsync && !was_in_vsync) {
        follow_period(&self->vsync, began - self->vsync_began, now);
        self->vsync_began = began;
    } else if (self->in_vsync && now - self->vsync_began > self->timeout) {
        /* No Vsync lasts this long, so the polarity has changed. */
        self->is_positive = !self->is_positive;
        self->in_vsync = false;
        self->vsync = (pulse_train){0};
    } else if (!self->in_vsync && was_in_vsync) {
        self->has_seen_vsync = true;
    }
}

/* Whether no edge of the wave on the net can change the state. */
static bool can_sleep(const sync_input *self, sim_time period)
{
    net *source = self->listener.net;
    bool pulse_level = false;
    const wave *steady = net_steady_wave(source, NET_HISTORY, &pulse_level);
    if (!steady || steady->burst || self->in_vsync || period >= self->timeout)
        return false;
    sim_time pulse = wave_shortest(steady, pulse_level == self->is_positive);
    return period_matches(&self->pulses, period, ROUNDING) &&
           pulse + ROUNDING < self->pulses.period / 2;
}

static void on_edge(void *owner, bool level)
{
    sync_input *self = owner;
    net *source = self->listener.net;
    sim_time now = net_now(source);
    sim_time last_edge = net_edge_time(source, 1);
    sim_time period = now - net_edge_time(source, 2);
    if (now - last_edge > self->timeout) {
        self->pulses = (pulse_train){0};
        self->in_vsync = false;
    }
    pulse_rate rate = net_pulse_rate(source, self->timeout);
    if (rate.is_steady && !period_matches(&self->pulses, period, 0)) {
        self->pulses = (pulse_train){period, now};
        self->is_positive = rate.is_positive;
        self->in_vsync = false;
    } else if (self->pulses.period && level != self->is_positive) {
        separate_vsync(self, last_edge, now);
    }
    if (can_sleep(self, period))
        listener_sleep(&self->listener);
}

void sync_input_init(sync_input *self, net *source, sim_time timeout)
{
    *self = (sync_input){.timeout = timeout, .is_positive = true};
    listener_init(&self->listener, source, on_edge, NULL, self);
    sync_input_clear_flags(self);
}

pulse_train sync_input_pulses(const sync_input *self)
{
    net *source = self->listener.net;
    bool is_gone = net_now(source) - net_edge_time(source, 0) > self->timeout;
    return is_gone ? (pulse_train){0} : self->pulses;
}

pulse_train sync_input_extracted_vsync(const sync_input *self, sim_time timeout)
{
    bool is_gone = net_now(self->listener.net) - self->vsync_began > timeout;
    return is_gone ? (pulse_train){0} : self->vsync;
}

sim_time sync_input_leading_edge(const sync_input *self)
{
    net *source = self->listener.net;
    return net_edge_time(source, net_level(source) != self->is_positive);
}

bool sync_input_has_seen_pulse(const sync_input *self)
{
    return net_edges(self->listener.net) - self->edges_before >= 2;
}

void sync_input_clear_flags(sync_input *self)
{
    self->edges_before = net_edges(self->listener.net);
    self->has_seen_vsync = false;
}

static void serialize_train(pulse_train *train, serializer *s)
{
    serialize_past_time(s, &train->period);
    serialize_past_time(s, &train->since);
}

void sync_input_serialize(sync_input *self, serializer *s)
{
    listener_serialize(&self->listener, s);
    serialize_train(&self->pulses, s);
    serialize_bool(s, &self->is_positive);
    serialize_counter64(s, &self->edges_before);
    serialize_bool(s, &self->in_vsync);
    serialize_bool(s, &self->has_seen_vsync);
    serialize_past_time(s, &self->vsync_began);
    serialize_train(&self->vsync, s);
}
