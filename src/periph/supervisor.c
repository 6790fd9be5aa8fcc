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

static void input_settles(void *owner)
{
    reset_input *input = owner;
    turn_over(input->parent, &input->holding, input->cause, input->fell_at);
}

static void input_edge(void *owner, bool level)
{
    reset_input *input = owner;
    if (!level)
        input->fell_at = event_now(&input->settle);
    if (level != input->holding)
        event_cancel(&input->settle);
    else
        event_after(&input->settle, level ? input->hold : input->filter);
}

static void watch(reset_input *input, sim *world, net *source)
{
    event_init(&input->settle, world, STAGE_BLOCK, input_settles, input);
    tap_init(&input->tap, source, input_edge, NULL, input);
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

void supervisor_clear_watchdog(supervisor *self)
{
    event_after(&self->watchdog, self->watchdog_period);
}
