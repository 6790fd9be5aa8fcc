#include "chip/nt6862/interrupts.h"

#include "chip/nt6862/names.h"
#include "chip/nt6862/readings.h"

#include <string.h>

enum { TRIGGER_INTE0R = 0x01, TRIGGER_INTE1R = 0x02, TRIGGER_INTVR = 0x04 };

static uint32_t requests_of(const nt6862_interrupts *self, interrupt_group group)
{
    return (uint32_t)(self->flags[group] & self->chip->written[IENMI + group]) << 8 * group;
}

static inline void find_requests(nt6862_interrupts *self)
{
    self->requests = requests_of(self, GROUP_NMI) | requests_of(self, GROUP_IRQ0) |
                     requests_of(self, GROUP_IRQ1) | requests_of(self, GROUP_IRQ2);
}

/* Inferred: NMI fires when "any enabled NMI flag" becomes true. */
static void update_lines(nt6862_interrupts *self)
{
    cpu *core = &self->chip->cpu;
    find_requests(self);
    core->irq = self->requests >> 8;
    bool nmi_wanted = self->requests & 0xFF;
    core->nmi |= nmi_wanted && !self->nmi_wanted;
    self->nmi_wanted = nmi_wanted;
    self->nmi_handler.every_step &= nmi_wanted;
}

static bool enters_nmi_handler(const cpu *core, const cpu_step *step)
{
    return step->kind == STEP_INTERRUPT &&
           step->accesses[step->cycles - 1].address == core->vectors + VECTOR_NMI + 1;
}

/* A handler that drops its frame from the stack without an RTI is followed no further. */
static void follow_nmi_handler(void *owner, const cpu_step *step)
{
    nt6862_interrupts *self = owner;
    cpu *core = &self->chip->cpu;
    if (!self->nmi_wanted || step->abandoned)
        return;
    if (enters_nmi_handler(core, step)) {
        self->nmi_handler.every_step = true;
        self->nmi_handler_s = core->s;
    }
    uint8_t pulled = (uint8_t)(core->s - self->nmi_handler_s);
    if (!self->nmi_handler.every_step || pulled == 0 || pulled > INT8_MAX)
        return;
    self->nmi_handler.every_step = false;
    if (step->kind != STEP_INSTRUCTION || step_opcode(step)->flow != FLOW_RESUME)
        return;
    reading_note_at(&self->chip->readings[READING_NMI_AT_RTI], step->pc);
    core->nmi |= chip_choice(self->chip, READING_NMI_AT_RTI) == NMI_AT_RTI_REPEATS;
}

void nt6862_request(nt6862_interrupts *self, interrupt_group group, uint8_t flag)
{
    self->flags[group] |= flag;
    update_lines(self);
}

static bool triggers(const nt6862_interrupts *self, uint8_t rising_bit, bool level)
{
    return level == (bool)(self->chip->written[TRIGGER] & rising_bit);
}

static void inte0_edge(void *owner, bool level)
{
    if (triggers(owner, TRIGGER_INTE0R, level))
        nt6862_request(owner, GROUP_NMI, NMI_INTE0);
}

static void inte1_edge(void *owner, bool level)
{
    if (triggers(owner, TRIGGER_INTE1R, level))
        nt6862_request(owner, GROUP_IRQ2, IRQ2_INTE1);
}

void nt6862_vsync_edge(nt6862_interrupts *self, bool level)
{
    if (triggers(self, TRIGGER_INTVR, level))
        nt6862_request(self, GROUP_IRQ2, IRQ2_INTV);
}

void nt6862_interrupts_init(nt6862_interrupts *self, chip *owner)
{
    self->chip = owner;
    self->nmi_handler = (cpu_observer){.stepped = follow_nmi_handler, .owner = self};
    cpu_add_observer(&owner->cpu, &self->nmi_handler);
    listener_init(&self->inte0, &owner->pins[INTE0], inte0_edge, NULL, self);
    listener_init(&self->inte1, &owner->pins[INTE1], inte1_edge, NULL, self);
}

void nt6862_interrupts_reset(nt6862_interrupts *self)
{
    memset(self->flags, 0, sizeof self->flags);
    update_lines(self);
}

/* -1 for the registers that only hold what was written. */
static int group_at(uint8_t address)
{
    if (address == NMIPOLL)
        return GROUP_NMI;
    return address >= IRQ0 && address <= IRQ2 ? GROUP_IRQ0 + address - IRQ0 : -1;
}

uint8_t nt6862_interrupts_peek(const nt6862_interrupts *self, uint8_t address)
{
    if (address == IRQPOLL)
        return (uint8_t)((self->flags[GROUP_IRQ0] != 0) | (self->flags[GROUP_IRQ1] != 0) << 1 |
                         (self->flags[GROUP_IRQ2] != 0) << 2);
    int group = group_at(address);
    return group < 0 ? self->chip->written[address] : self->flags[group];
}

void nt6862_interrupts_write(nt6862_interrupts *self, uint8_t address, uint8_t value)
{
    int group = group_at(address);
    if (group >= 0)
        self->flags[group] &= (uint8_t)~value;
    update_lines(self);
}

void nt6862_interrupts_serialize(nt6862_interrupts *self, serializer *s)
{
    serialize_bytes(s, self->flags, sizeof self->flags);
    find_requests(self);
    serialize_bool(s, &self->nmi_wanted);
    if (serializer_has_version(s, 2)) {
        serialize_bool(s, &self->nmi_handler.every_step);
        serialize_byte(s, &self->nmi_handler_s);
    } else {
        self->nmi_handler.every_step = false;
    }
    listener_serialize(&self->inte0, s);
    listener_serialize(&self->inte1, s);
}
