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

static void toggle_hold(supervisor *self, bool *holding, reset_cause cause, sim_time since)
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
        toggle_hold(self, &self->forced, RESET_BY_PIN, event_now(&self->watchdog));
}

static void filter_ends(void *owner)
{
    reset_input *input = owner;
    event_cancel(&input->hold_ends);
    if (!input->holding)
        toggle_hold(input->parent, &input->holding, input->cause, input->fell_at);
}

static void hold_ends(void *owner)
{
    reset_input *input = owner;
    toggle_hold(input->parent, &input->holding, input->cause, input->fell_at);
}

static void input_edge(void *owner, bool level)
{
    reset_input *input = owner;
    if (!level) {
        input->fell_at = event_now(&input->filter_ends);
        event_after(&input->filter_ends, input->filter);
        return;
    }
    event_cancel(&input->filter_ends);
    if (input->holding && !event_pending(&input->hold_ends))
        event_after(&input->hold_ends, input->hold);
}

static void watch(reset_input *input, sim *world, net *source)
{
    event_init(&input->filter_ends, world, STAGE_BLOCK, filter_ends, input);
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

/* Firmware does this very often, so only the deadline moves. An early event reschedules itself. */
void supervisor_clear_watchdog(supervisor *self)
{
    self->deadline = event_now(&self->watchdog) + self->watchdog_period;
    if (!event_pending(&self->watchdog) || self->watchdog.time > self->deadline)
        event_at(&self->watchdog, self->deadline);
}

static void serialize_input(reset_input *input, serializer *s)
{
    listener_serialize(&input->listener, s);
    serialize_event(s, &input->filter_ends);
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
