#include "periph/sync/pulse_counter.h"

static int64_t count(const pulse_counter *self)
{
    return net_rises(self->input.net) - self->zero;
}

static void wake(void *owner)
{
    pulse_counter *self = owner;
    listener_wake(&self->input);
}

static void resume(void *owner)
{
    pulse_counter *self = owner;
    event_cancel(&self->wrap_is_near);
}

/* Taking the count only postpones the wrap, so the wake-up event need not move: early is safe. */
static void sleep_until_near_wrap(pulse_counter *self)
{
    bool pulse = false;
    const wave *steady = net_steady_wave(self->input.net, 1, &pulse);
    int64_t harmless_edges = 2 * (self->modulus - count(self) - 1);
    if (!steady || harmless_edges < 2)
        return;
    int64_t next_edge = wave_edges_by(steady, event_now(&self->wrap_is_near));
    event_at(&self->wrap_is_near, wave_edge_time(steady, next_edge + harmless_edges - 1));
    listener_sleep(&self->input);
}

static void input_edge(void *owner, bool level)
{
    pulse_counter *self = owner;
    if (level && count(self) == self->modulus) {
        self->zero += self->modulus;
        self->wrapped(self->owner);
    }
    sleep_until_near_wrap(self);
}

void pulse_counter_init(pulse_counter *self, sim *world, net *input, int64_t modulus,
                        void (*wrapped)(void *), void *owner)
{
    *self = (pulse_counter){
        .modulus = modulus, .zero = net_rises(input), .wrapped = wrapped, .owner = owner};
    event_init(&self->wrap_is_near, world, STAGE_BLOCK, wake, self);
    listener_init(&self->input, input, input_edge, resume, self);
}

void pulse_counter_select(pulse_counter *self, net *input)
{
    if (input == self->input.net)
        return;
    int64_t so_far = count(self);
    listener_move(&self->input, input);
    self->zero = net_rises(input) - so_far;
}

int64_t pulse_counter_take(pulse_counter *self)
{
    int64_t taken = count(self);
    self->zero += taken;
    return taken;
}

void pulse_counter_serialize(pulse_counter *self, serializer *s, net *input, net *other_input)
{
    listener_serialize_among(&self->input, s, (net *const[]){input, other_input}, 2);
    event_cancel(&self->wrap_is_near);
    self->zero = net_rises(self->input.net) - serialize_number(s, count(self), 0, INT64_MAX / 8);
}
