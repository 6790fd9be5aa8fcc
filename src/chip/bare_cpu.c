#include "chip/bare_cpu.h"

#include "chip/chip.h"

enum { PIN_IRQ, PIN_NMI, PIN_COUNT };

static const pin_row pins[PIN_COUNT] = {
    [PIN_IRQ] = {.name = "IRQ", .other_names = "", .numbers = {4}, .trait = PIN_PULLED_UP},
    [PIN_NMI] = {.name = "NMI", .other_names = "", .numbers = {6}, .trait = PIN_PULLED_UP},
};

typedef struct bare_cpu {
    tap irq;
    tap nmi;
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
    tap_init(&state->irq, &self->pins[PIN_IRQ], irq_edge, NULL, &self->cpu);
    tap_init(&state->nmi, &self->pins[PIN_NMI], nmi_edge, NULL, &self->cpu);
}

static void stash_taps(chip *self, stash *s)
{
    bare_cpu *state = self->state;
    tap_stash(&state->irq, s);
    tap_stash(&state->nmi, s);
}

const chip_family bare_cpu_family = {
    .pins = pins,
    .pin_count = PIN_COUNT,
    .starts_cleared = true,
    .state_size = sizeof(bare_cpu),
    .init = init,
    .stash = stash_taps,
};
