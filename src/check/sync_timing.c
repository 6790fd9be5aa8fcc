#include "check/sync_timing.h"

/* This tolerance keeps a clock's rounding from counting as a violation. */
#define SLACK NANOSECOND

/* At a lower rate the Hsync pin carries at most Vsync. At a higher one, Vsync clocks DDC1. */
#define BETWEEN_H_AND_V MILLISECOND

static bool are_alike(sim_time a, sim_time b)
{
    return (a > b ? a - b : b - a) <= a / 64;
}

static const char *name_of(const sync_timing *self)
{
    return self->is_hsync ? "Hsync" : "Vsync";
}

static bool check_time(sync_timing *self, const char *what, sim_time time, sim_time min,
                       sim_time max)
{
    bool is_short = time + SLACK < min;
    if (!is_short && (!max || time - SLACK <= max))
        return true;
    finding_add(self->list, RULE_SYNC_TIMING, self->list->chip->cpu.pc, self->pin,
                "%s's %s is %lld ns; the %s is %lld ns", name_of(self), what,
                (long long)(time / NANOSECOND), is_short ? "least" : "most",
                (long long)((is_short ? min : max) / NANOSECOND));
    return false;
}

static bool check_rate(sync_timing *self, sim_time period)
{
    const sync_limits *limits = self->limits;
    bool is_fast = limits->max_hz && period + SLACK < SECOND / limits->max_hz;
    if (!is_fast && (!limits->min_hz || period - SLACK <= SECOND / limits->min_hz))
        return true;
    finding_add(self->list, RULE_SYNC_TIMING, self->list->chip->cpu.pc, self->pin,
                "%s is at %lld Hz; the %s is %d Hz", name_of(self),
                (long long)((SECOND + period / 2) / period), is_fast ? "most" : "least",
                is_fast ? limits->max_hz : limits->min_hz);
    return false;
}

static void judge(sync_timing *self)
{
    const sync_limits *limits = self->limits;
    sim_time period = self->pulse + self->gap;
    if (self->is_hsync && period > BETWEEN_H_AND_V)
        return;
    bool clocks_ddc1 = !self->is_hsync && period < BETWEEN_H_AND_V;
    sim_time min_pulse = clocks_ddc1 ? limits->min_ddc1_pulse : limits->min_pulse;
    if (check_rate(self, period) &&
        check_time(self, "pulse", self->pulse, min_pulse, limits->max_pulse))
        check_time(self, "gap between pulses", self->gap,
                   self->composite ? limits->min_composite_gap : limits->min_gap, 0);
}

static void pin_edge(void *owner, bool level)
{
    (void)level;
    sync_timing *self = owner;
    net *pin = self->listener.net;
    sim_time lengths[NET_HISTORY - 1];
    for (int age = 0; age < NET_HISTORY - 1; age++)
        lengths[age] = net_edge_time(pin, age) - net_edge_time(pin, age + 1);
    if (net_edges(pin) <= NET_HISTORY || !lengths[0] || !lengths[1] ||
        !are_alike(lengths[0], lengths[2]) || !are_alike(lengths[1], lengths[3]))
        return;
    sim_time pulse = lengths[lengths[1] < lengths[0]];
    sim_time gap = lengths[0] + lengths[1] - pulse;
    if (!are_alike(self->pulse, pulse) || !are_alike(self->gap, gap)) {
        self->pulse = pulse;
        self->gap = gap;
        judge(self);
    }
    bool pulse_level = false;
    const wave *steady = net_steady_wave(pin, NET_HISTORY, &pulse_level);
    if (steady && !steady->burst)
        listener_sleep(&self->listener);
}

void sync_timing_init(sync_timing *self, finding_list *list, bool is_hsync)
{
    const chip_variant *variant = list->chip->variant;
    *self = (sync_timing){.list = list,
                          .limits = is_hsync ? &variant->limits->hsync : &variant->limits->vsync,
                          .is_hsync = is_hsync,
                          .pin = variant_find_pin(variant, is_hsync ? "HSYNC" : "VSYNC")};
    listener_init(&self->listener, NULL, pin_edge, NULL, self);
}

/* The limit depends on this setting, so the signal is checked again if its verdict may change. */
void sync_timing_set_composite(sync_timing *self, bool composite)
{
    if (composite == self->composite)
        return;
    self->composite = composite;
    if (!composite || self->gap + SLACK >= self->limits->min_composite_gap)
        return;
    self->pulse = 0;
    self->gap = 0;
    listener_wake(&self->listener);
}

void sync_timing_serialize(sync_timing *self, serializer *s)
{
    listener_serialize(&self->listener, s);
    serialize_bool(s, &self->composite);
    serialize_past_time(s, &self->pulse);
    serialize_past_time(s, &self->gap);
}
