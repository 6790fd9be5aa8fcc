#include "machine/pins.h"

#include "format/vcd_writer.h"

#include <stdlib.h>

struct pin_watch {
    edge_listener listener;
    crtmcu_edge_callback *callback;
    void *user;
    pin_watch *next;
};

typedef struct probe {
    edge_listener listener;
    recording *parent;
} probe;

struct recording {
    vcd_writer writer;
    probe probes[VCD_MAX_WIRES];
};

static net *pin_named(crtmcu *machine, const char *name, crtmcu_error *error)
{
    int pin = 0;
    return find_pin(machine->chip.variant, name, &pin, error) ? &machine->chip.pins[pin] : NULL;
}

const char *machine_pin_at(const crtmcu *machine, size_t index)
{
    const chip_variant *variant = machine->chip.variant;
    for (int pin = 0; pin < variant->family->pin_count; pin++)
        if (variant_has_pin(variant, pin) && index-- == 0)
            return variant->family->pins[pin].name;
    return NULL;
}

int machine_level(crtmcu *machine, const char *pin)
{
    net *found = pin_named(machine, pin, NULL);
    return found ? net_level(found) : -1;
}

static void report_edge(void *owner, bool level)
{
    pin_watch *watch = owner;
    watch->callback(watch->user, net_now(watch->listener.net), level);
}

bool machine_watch_pin(crtmcu *machine, const char *pin, crtmcu_edge_callback *callback, void *user,
                       crtmcu_error *error)
{
    net *found = pin_named(machine, pin, error);
    if (!found)
        return false;
    pin_watch *watch = malloc(sizeof *watch);
    if (!watch)
        return FAIL(error, "out of memory");
    *watch = (pin_watch){.callback = callback, .user = user, .next = machine->watches};
    machine->watches = watch;
    listener_init(&watch->listener, found, report_edge, NULL, watch);
    return true;
}

void machine_unwatch_pins(crtmcu *machine, const void *user)
{
    for (pin_watch **link = &machine->watches; *link;) {
        pin_watch *watch = *link;
        if (watch->user != user) {
            link = &watch->next;
            continue;
        }
        *link = watch->next;
        listener_move(&watch->listener, NULL);
        free(watch);
    }
}

void machine_watch_bus(crtmcu *machine, crtmcu_bus_callback *callback, void *user)
{
    cpu_set_tracer(&machine->chip.cpu, callback, user);
}

static void record_level(void *owner, bool level)
{
    probe *self = owner;
    vcd_change(&self->parent->writer, net_now(self->listener.net),
               (size_t)(self - self->parent->probes), level);
}

bool machine_vcd_begin(crtmcu *machine, const char *const *pins, size_t count,
                       crtmcu_text_callback *callback, void *user, crtmcu_error *error)
{
    if (machine->recording)
        return FAIL(error, "a VCD is being written already");
    if (count < 1 || count > VCD_MAX_WIRES)
        return FAIL(error, "a VCD takes from 1 to %d pins, not %zu", VCD_MAX_WIRES, count);
    net *nets[VCD_MAX_WIRES];
    for (size_t i = 0; i < count; i++) {
        nets[i] = pin_named(machine, pins[i], error);
        if (!nets[i])
            return false;
    }
    recording *fresh = malloc(sizeof *fresh);
    if (!fresh)
        return FAIL(error, "out of memory");
    machine->recording = fresh;
    vcd_begin(&fresh->writer, machine->chip.variant->info.name, pins, count, machine->sim.now,
              callback, user);
    for (size_t i = 0; i < count; i++) {
        probe *each = &fresh->probes[i];
        each->parent = fresh;
        listener_init(&each->listener, nets[i], record_level, NULL, each);
        record_level(each, net_level(nets[i]));
    }
    return true;
}

void machine_vcd_end(crtmcu *machine)
{
    recording *ending = machine->recording;
    if (!ending)
        return;
    vcd_end(&ending->writer, machine->sim.now);
    for (size_t i = 0; i < ending->writer.count; i++)
        listener_move(&ending->probes[i].listener, NULL);
    free(ending);
    machine->recording = NULL;
}

void free_watches(crtmcu *machine)
{
    while (machine->watches) {
        pin_watch *next = machine->watches->next;
        free(machine->watches);
        machine->watches = next;
    }
    free(machine->recording);
}
