#include "check/contention.h"

/* The check waits, since a pin that switches function has two outputs within that instant. */
static void outputs_changed(void *owner)
{
    contention_check *self = owner;
    if (!event_pending(&self->end_of_instant))
        self->pc = self->list->chip->cpu.pc;
    event_after(&self->end_of_instant, 0);
}

/* Of pins that are wired together, only the leader is reported. */
static void check_pins(void *owner)
{
    contention_check *self = owner;
    chip *c = self->list->chip;
    for (int pin = 0; pin < c->variant->family->pin_count; pin++) {
        net *each = &c->pins[pin];
        contention_listener *listener = &self->listeners[pin];
        if (each->leader != each || !each->has_several_outputs) {
            listener->asleep = false;
        } else if (!listener->asleep && net_has_contention(each)) {
            listener->asleep = true;
            finding_add(self->list, RULE_CONTENTION, self->pc, pin,
                        "one output drives the net high, and another low");
        }
    }
}

void contention_check_init(contention_check *self, finding_list *list)
{
    *self = (contention_check){.list = list};
    event_init(&self->end_of_instant, list->chip->sim, STAGE_CHECK, check_pins, self);
}

void contention_check_start(contention_check *self)
{
    chip *c = self->list->chip;
    for (int pin = 0; pin < c->variant->family->pin_count; pin++)
        contention_listener_init(&self->listeners[pin], &c->pins[pin], outputs_changed, self);
}

void contention_check_serialize(contention_check *self, serializer *s)
{
    for (int pin = 0; pin < self->list->chip->variant->family->pin_count; pin++)
        serialize_bool(s, &self->listeners[pin].asleep);
    if (serializer_is_loading(s))
        event_cancel(&self->end_of_instant);
}
