#include "periph/sync/first_level.h"

static void drivers_changed(void *owner)
{
    first_level *self = owner;
    bool is_open = true;
    bool has_pulses = false;
    for (const driver *each = self->pin->leader->drivers; each; each = each->next) {
        if (!each->connected)
            continue;
        has_pulses |= each->idle != each->pulse;
        is_open &= each->idle == DRIVE_RELEASED && each->pulse == DRIVE_RELEASED;
    }
    if (self->is_open && has_pulses)
        self->came_at = net_now(self->pin);
    self->is_open = is_open;
}

void first_level_init(first_level *self, net *pin)
{
    *self = (first_level){.pin = pin};
    net_observe(pin, &self->observer, drivers_changed, self);
}

void first_level_serialize(first_level *self, serializer *s)
{
    if (serializer_has_version(s, 2)) {
        serialize_event(s, &self->observer.changed);
        serialize_bool(s, &self->is_open);
        serialize_past_time(s, &self->came_at);
    } else {
        event_cancel(&self->observer.changed);
        self->is_open = false;
        self->came_at = 0;
    }
}
