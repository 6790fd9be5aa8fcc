#include "periph/supervisor.h"

static bool is_held(const supervisor *self)
{
    return self->pin.holding || self->supply.holding || self->forced;
}

static void release(supervisor *self)
{
    supervisor_clear_watchdog(self);
    self->client.release(self->client.owner);
}

static void watchdog_expires(void *owner)
{
    supervisor *self = owner;
    if (self->deadline > event_now(&self->watchdog)) {
        event_at(&self->watchdog, self->deadline);
        return;
    }
    self->client.hold(self->client.owner, RESET_BY_WATCHDOG, event_now(&self->watchdog));
    release(self);
}

static void turn_over(supervisor *self, bool *holding, reset_cause cause, sim_time since)
{
    *holding = !*holding;
    if (*holding) {
        event_cancel(&self->watchdog);
        self->client.hold(self->client.owner, cause, since);
    } else if (!is_held(self)) {
        release(self);
    }
}

void supervisor_force(supervisor *self, bool forced)
{
    if (forced != self->forced)
        turn_over(self, &self->forced, RESET_BY_PIN, event_now(&self->watchdog));
}

static void proves_low(void *owner)
{
    reset_input *input = owner;
    event_cancel(&input->hold_ends);
    if (!input->holding)
        turn_over(input->parent, &input->holding, input->cause, input->fell_at);
}

static void hold_ends(void *owner)
{
    reset_input *input = owner;
    turn_over(input->parent, &input->holding, input->cause, input->fell_at);
}

static void input_edge(void *owner, bool level)
{
    reset_input *input = owner;
    if (!level) {
        input->fell_at = event_now(&input->proves_low);
        event_after(&input->proves_low, input->filter);
        return;
    }
    event_cancel(&input->proves_low);
    if (input->holding && !event_pending(&input->hold_ends))
        event_after(&input->hold_ends, input->hold);
}

static void watch(reset_input *input, sim *world, net *source)
{
    event_init(&input->proves_low, world, STAGE_BLOCK, proves_low, input);
    event_init(&input->hold_ends, world, STAGE_BLOCK, hold_ends, input);
    listener_init(&input->listener, source, input_edge, NULL, input);
}

void supervisor_init(supervisor *self, sim *world, net *reset_pin, net *supply,
                     supervisor_timing timing, supervisor_client client)
{
    *self = (supervisor){
        .pin = {.parent = self, .cause = RESET_BY_PIN, .filter = timing.pin_filter},
        .supply = {.parent = self,
                   .cause = RESET_BY_SUPPLY,
                   .filter = timing.supply_filter,
                   .hold = timing.supply_hold},
        .watchdog_period = timing.watchdog,
        .client = client,
    };
    watch(&self->pin, world, reset_pin);
    watch(&self->supply, world, supply);
    event_init(&self->watchdog, world, STAGE_BLOCK, watchdog_expires, self);
    supervisor_clear_watchdog(self);
}

/* A loop may do this all the time, so the event stays, and moves on when it finds itself early. */
void supervisor_clear_watchdog(supervisor *self)
{
    self->deadline = event_now(&self->watchdog) + self->watchdog_period;
    if (!event_pending(&self->watchdog) || self->watchdog.time > self->deadline)
        event_at(&self->watchdog, self->deadline);
}

static void serialize_input(reset_input *input, serializer *s)
{
    listener_serialize(&input->listener, s);
    serialize_event(s, &input->proves_low);
    serialize_event(s, &input->hold_ends);
    serialize_past_time(s, &input->fell_at);
    serialize_bool(s, &input->holding);
}

void supervisor_serialize(supervisor *self, serializer *s)
{
    serialize_input(&self->pin, s);
    serialize_input(&self->supply, s);
    serialize_bool(s, &self->forced);
    if (event_pending(&self->watchdog))
        event_at(&self->watchdog, self->deadline);
    serialize_event(s, &self->watchdog);
    self->deadline = self->watchdog.time;
}
