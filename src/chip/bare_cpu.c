#include "chip/bare_cpu.h"

#include "chip/chip.h"

enum { PIN_IRQ, PIN_NMI, PIN_COUNT };

static const pin_row pins[PIN_COUNT] = {
    [PIN_IRQ] = {.name = "IRQ", .other_names = "", .numbers = {4}, .trait = PIN_PULLED_UP},
    [PIN_NMI] = {.name = "NMI", .other_names = "", .numbers = {6}, .trait = PIN_PULLED_UP},
};

typedef struct bare_cpu {
    edge_listener irq;
    edge_listener nmi;
} bare_cpu;

static void irq_edge(void *owner, bool level)
{
    cpu *self = owner;
    self->irq = !level;
}

static void nmi_edge(void *owner, bool level)
{
    cpu *self = owner;
    self->nmi |= !level;
}

static void init(chip *self)
{
    bare_cpu *state = self->state;
    listener_init(&state->irq, &self->pins[PIN_IRQ], irq_edge, NULL, &self->cpu);
    listener_init(&state->nmi, &self->pins[PIN_NMI], nmi_edge, NULL, &self->cpu);
}

static void serialize_listeners(chip *self, serializer *s)
{
    bare_cpu *state = self->state;
    listener_serialize(&state->irq, s);
    listener_serialize(&state->nmi, s);
}

const chip_family bare_cpu_family = {
    .pins = pins,
    .pin_count = PIN_COUNT,
    .starts_cleared = true,
    .state_size = sizeof(bare_cpu),
    .init = init,
    .serialize = serialize_listeners,
};
