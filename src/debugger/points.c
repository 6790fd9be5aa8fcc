#include "debugger/points.h"

#include "machine/inspect.h"
#include "machine/pins.h"

#include <string.h>

enum { VECTOR_CYCLE = 5 };

static cpu *cpu_of(const points *self)
{
    return &self->machine->chip.cpu;
}

void points_trap(points *self, uint16_t address, bool set)
{
    self->watchers[address] = (uint16_t)(self->watchers[address] + (set ? 1 : -1));
    cpu_set_trap(cpu_of(self), address, TRAP_WATCH, self->watchers[address] > 0);
}

static bool watches_memory(const point *self)
{
    return self->info.trigger >= CRTMCU_ON_WRITE && self->info.trigger <= CRTMCU_ON_ACCESS;
}

static bool condition_holds(const point *self, trigger_values cause)
{
    return !self->info.condition ||
           expression_evaluate(&self->condition, self->list->machine, cause).number;
}

/* Records a hit. Of several in one step, the last counts. */
static void note(point *self, hit new_hit)
{
    self->pending = new_hit;
    self->pending.number = self->info.number;
    cpu_of(self->list)->stop_requested = true;
}

static void remember_memory(point *self)
{
    chip *target = &self->list->machine->chip;
    for (unsigned i = 0; i < self->size; i++) {
        uint16_t address = (uint16_t)(self->info.address + i);
        self->bytes[i] = variant_has_register(target->variant, address)
                             ? target->written[address]
                             : target->cpu.bytes[address];
    }
}

/* A variable of two bytes is given whole, and a longer one by the byte. */
static int64_t watched_value(const point *self, unsigned offset)
{
    return self->size == 2 ? self->bytes[0] | self->bytes[1] << 8 : self->bytes[offset];
}

static void on_access(point *self, const cpu_step *step, const cpu_access *access)
{
    const chip *target = &self->list->machine->chip;
    uint16_t address = chip_unmirror(target, access->address);
    unsigned offset = (uint16_t)(address - self->info.address);
    if (offset >= self->size || access->kind <= ACCESS_DUMMY || access->kind == ACCESS_REWRITE)
        return;
    hit new_hit = {.pc = step->pc, .address = address, .wrote = access_writes(access)};
    new_hit.cause.old = watched_value(self, offset);
    if (new_hit.wrote)
        self->bytes[offset] = access->value;
    new_hit.cause.value = self->size == 2 ? watched_value(self, offset) : access->value;
    const crtmcu_chip *info = &target->variant->info;
    bool idle =
        new_hit.cause.value == new_hit.cause.old && address - info->ram_base < info->ram_size;
    crtmcu_trigger trigger = self->info.trigger;
    if (trigger == CRTMCU_ON_ACCESS ||
        (new_hit.wrote ? trigger == CRTMCU_ON_WRITE && !idle : trigger == CRTMCU_ON_READ))
        note(self, new_hit);
}

static int64_t present_value(const point *self)
{
    return expression_evaluate(&self->watched, self->list->machine, (trigger_values){0}).number;
}

static void on_step_for(point *self, const cpu_step *step)
{
    crtmcu_trigger trigger = self->info.trigger;
    if (watches_memory(self)) {
        for (int i = 0; i < step->cycles; i++)
            on_access(self, step, &step->accesses[i]);
        /* A reset or a loss of power changes memory without a write. */
        if (step->kind == STEP_RESET)
            remember_memory(self);
    } else if (trigger == CRTMCU_ON_CHANGE ||
               (trigger == CRTMCU_ON_RESET && step->kind == STEP_RESET && !step->abandoned)) {
        note(self, (hit){.pc = step->pc});
    } else if (trigger == CRTMCU_ON_INTERRUPT && step->kind == STEP_INTERRUPT && !step->abandoned) {
        int vector = step->accesses[VECTOR_CYCLE].address - cpu_of(self->list)->vectors;
        if (self->wanted == ANY || self->wanted == vector)
            note(self, (hit){.pc = step->pc, .cause.value = vector == VECTOR_NMI});
    }
}

static void on_step(void *owner, const cpu_step *step)
{
    points *self = owner;
    for (size_t i = 0; i < self->count; i++)
        if (self->all[i]->info.enabled)
            on_step_for(self->all[i], step);
}

static void on_edge(void *user, crtmcu_time time, bool level)
{
    (void)time;
    point *self = user;
    trigger_values cause = {level, !level};
    /* A short pulse has both edges in one step, and the condition may want the first. */
    if (!self->pending.number || !condition_holds(self, self->pending.cause))
        note(self, (hit){.cause = cause});
}

static void on_address(void *owner, uint8_t byte, int sda_pin)
{
    point *self = owner;
    if (self->wanted == ANY || self->wanted == byte >> 1)
        note(self, (hit){.cause.value = byte, .pin = sda_pin});
}

static void on_finding(void *user, const crtmcu_finding *found)
{
    points *self = user;
    size_t index = 0;
    while (machine_finding_at(self->machine, index) != found)
        index++;
    for (size_t i = 0; i < self->count; i++) {
        point *each = self->all[i];
        if (each->info.enabled && each->info.trigger == CRTMCU_ON_FINDING &&
            (!*each->what || strcmp(each->what, found->id) == 0))
            note(each, (hit){.pc = found->pc, .cause.value = found->count, .finding = index});
    }
}

static bool arm(point *self, bool armed)
{
    points *list = self->list;
    for (unsigned i = 0; watches_memory(self) && i < self->size; i++)
        points_trap(list, (uint16_t)(self->info.address + i), armed);
    for (unsigned i = 0; self->info.trigger == CRTMCU_ON_EXECUTE && i <= self->info.namesakes; i++)
        cpu_set_trap(cpu_of(list), self->entries[i], TRAP_BREAK, armed);
    list->observer.every_step |= self->info.trigger == CRTMCU_ON_CHANGE;
    if (!armed) {
        machine_unwatch_pins(list->machine, self);
        i2c_sniffer_stop(&self->sniffer);
        return true;
    }
    if (self->info.trigger == CRTMCU_ON_PIN)
        return machine_watch_pin(list->machine, self->what, on_edge, self, NULL);
    if (self->info.trigger != CRTMCU_ON_I2C)
        return true;
    self->sniffer.on_address = on_address;
    self->sniffer.owner = self;
    return i2c_sniffer_listen(&self->sniffer);
}

void points_refresh(points *self)
{
    for (size_t i = 0; i < self->count; i++) {
        point *each = self->all[i];
        each->pending.number = 0;
        remember_memory(each);
        if (each->info.trigger == CRTMCU_ON_CHANGE)
            each->last_value = present_value(each);
    }
}

bool points_arm(points *self)
{
    if (self->armed)
        return true;
    self->armed = true;
    self->observer = (cpu_observer){.stepped = on_step, .owner = self};
    cpu_add_observer(cpu_of(self), &self->observer);
    self->machine->findings.on_finding = on_finding;
    self->machine->findings.on_finding_user = self;
    bool armed = true;
    for (size_t i = 0; i < self->count; i++)
        if (self->all[i]->info.enabled)
            armed &= arm(self->all[i], true);
    points_refresh(self);
    return armed;
}

void points_disarm(points *self)
{
    if (!self->armed)
        return;
    self->armed = false;
    self->machine->findings.on_finding = NULL;
    cpu_remove_observer(cpu_of(self), &self->observer);
    for (size_t i = 0; i < self->count; i++)
        if (self->all[i]->info.enabled)
            arm(self->all[i], false);
}

bool points_need_run_up(const points *self)
{
    for (size_t i = 0; i < self->count; i++)
        if (self->all[i]->info.enabled && self->all[i]->info.trigger == CRTMCU_ON_I2C)
            return true;
    return false;
}

static bool stops_before(const point *self, uint16_t pc)
{
    for (unsigned i = 0; self->info.trigger == CRTMCU_ON_EXECUTE && i <= self->info.namesakes; i++)
        if (self->entries[i] == pc)
            return true;
    return false;
}

/* Only now have the chip's blocks been brought up to the end of the step. */
static void confirm_change(point *self)
{
    self->pending.cause = (trigger_values){present_value(self), self->last_value};
    self->last_value = self->pending.cause.value;
    if (self->pending.cause.value == self->pending.cause.old)
        self->pending.number = 0;
}

static void call_log(point *self)
{
    self->info.hits++;
    self->list->is_logging = true;
    self->log(self->log_user, self->info.number);
    self->list->is_logging = false;
}

hit points_check(points *self, bool logs)
{
    const cpu *core = cpu_of(self);
    hit first = {0};
    for (size_t i = 0; i < self->count; i++) {
        point *each = self->all[i];
        if (each->info.enabled && stops_before(each, core->pc) &&
            !machine_cpu_pending(self->machine))
            each->pending = (hit){.number = each->info.number, .pc = core->pc};
        if (each->info.trigger == CRTMCU_ON_CHANGE && each->pending.number)
            confirm_change(each);
        bool is_wanted = each->log ? logs : !first.number;
        if (is_wanted && each->pending.number && condition_holds(each, each->pending.cause)) {
            if (each->log)
                call_log(each);
            else
                first = each->pending;
        }
        each->pending.number = 0;
        /* The run may just have replayed changes that the user made to memory. */
        remember_memory(each);
    }
    first.cycle = core->cycle;
    return first;
}
