#include "periph/sync/counters.h"

enum { V_STEP_NS = 8000, INTERVAL_STEPS = 4096 };

static void latch_hcnt(void *owner)
{
    sync_counters *self = owner;
    int count = (int)pulse_counter_take(self->h_counter);
    int difference = count > self->hcnt ? count - self->hcnt : self->hcnt - count;
    self->hcnt = (uint16_t)count;
    if (self->hcnt_latched)
        self->hcnt_latched(self->owner, difference);
}

static void overflow(sync_counters *self, bool *flag)
{
    *flag = true;
    if (self->overflowed)
        self->overflowed(self->owner);
}

void sync_counters_h_overflows(sync_counters *self)
{
    overflow(self, &self->h_overflow);
}

static void v_overflows(void *owner)
{
    sync_counters *self = owner;
    overflow(self, &self->v_overflow);
}

void sync_counters_vsync(sync_counters *self)
{
    self->vcnt = (uint16_t)timer_count(&self->v_counter);
    timer_load(&self->v_counter, 0);
    if (!self->h_interval.divider)
        latch_hcnt(self);
}

void sync_counters_set_interval(sync_counters *self, sim_time interval)
{
    int64_t step_ns = interval / NANOSECOND / INTERVAL_STEPS;
    if (step_ns == self->h_interval.divider)
        return;
    timer_set_divider(&self->h_interval, step_ns);
    timer_load(&self->h_interval, 0);
    pulse_counter_take(self->h_counter);
}

void sync_counters_init(sync_counters *self, sim *world, sim_clock nominal_ns,
                        pulse_counter *h_counter, int v_bits)
{
    *self = (sync_counters){.h_counter = h_counter};
    timer_init(&self->h_interval, world, nominal_ns, INTERVAL_STEPS, latch_hcnt, self);
    timer_init(&self->v_counter, world, nominal_ns, INT64_C(1) << v_bits, v_overflows, self);
    timer_set_divider(&self->v_counter, V_STEP_NS);
}

void sync_counters_reset(sync_counters *self)
{
    sync_counters_set_interval(self, 0);
    timer_load(&self->v_counter, 0);
    self->hcnt = 0;
    self->vcnt = 0;
    self->h_overflow = false;
    self->v_overflow = false;
}

void sync_counters_serialize(sync_counters *self, serializer *s)
{
    serialize_word(s, &self->hcnt);
    serialize_word(s, &self->vcnt);
    serialize_bool(s, &self->h_overflow);
    serialize_bool(s, &self->v_overflow);
    timer_serialize(&self->h_interval, s);
    timer_serialize(&self->v_counter, s);
}
