#include "check/checker.h"

#include "periph/sync/processor.h"

static chip *chip_of(const checker *self)
{
    return self->list->chip;
}

static void follow_sync_setting(checker *self)
{
    if (self->sync && self->sync->settings.composite != self->hsync.composite)
        sync_timing_set_composite(&self->hsync, self->sync->settings.composite);
}

static void stepped(void *owner, const cpu_step *step)
{
    checker *self = owner;
    program_checks_follow(&self->program, step);
    shadow_follow(&self->shadow, step);
    self->observer.every_step = shadow_is_in_registers(&self->shadow);
    if (step->kind == STEP_RESET)
        follow_sync_setting(self);
}

static void on_access(void *owner, const cpu_access *access)
{
    checker *self = owner;
    follow_sync_setting(self);
    program_checks_access(&self->program, access);
}

static void check_adc_input(checker *self, int pin)
{
    chip *c = chip_of(self);
    int supply = chip_supply_mv(c);
    int input = net_millivolts(&c->pins[pin], supply);
    int min = supply * c->variant->limits->adc_min_percent / 100;
    int max = supply * c->variant->limits->adc_max_percent / 100;
    if (input < min || input > max)
        finding_add(self->list, RULE_ADC_RANGE, c->cpu.pc, pin,
                    "the ADC converts %d mV, outside its linear range of %d to %d mV", input, min,
                    max);
}

static void on_incident(void *user, incident what, int pin)
{
    checker *self = user;
    if (what == INCIDENT_RAM_IS_LOST)
        shadow_fill(&self->shadow, true);
    else if (what == INCIDENT_ADC_SAMPLES)
        check_adc_input(self, pin);
    else
        finding_add(self->list, RULE_DDC1_UNDERRUN, chip_of(self)->cpu.pc, pin,
                    "DDC1 has no new byte, and sends the old one");
}

void checker_note_reset(checker *self, reset_cause cause)
{
    chip *c = chip_of(self);
    if (self->is_on && cause == RESET_BY_WATCHDOG)
        finding_add(self->list, RULE_WATCHDOG, c->cpu.pc, NO_PIN,
                    "the watchdog, not cleared for %lld ms, resets the chip with the CPU here",
                    (long long)(c->supervisor.watchdog_period / MILLISECOND));
}

void checker_note_poke(checker *self, uint16_t address)
{
    if (self->is_on)
        shadow_define(&self->shadow, address);
}

static void listen(checker *self)
{
    chip *c = chip_of(self);
    const chip_family *family = c->variant->family;
    cpu_add_observer(&c->cpu, &self->observer);
    c->on_incident = on_incident;
    c->on_access = on_access;
    c->checker = self;
    contention_check_start(&self->contention);
    shadow_fill(&self->shadow, true);
    program_checks_arm(&self->program);
    for (int i = 0; i < family->ddc_channels; i++) {
        family->ddc_port(c, i)->watch = i2c_timing_watch;
        family->ddc_port(c, i)->watcher_allows_burst = i2c_timing_allows_burst;
        family->ddc_port(c, i)->watcher = &self->buses[i];
    }
    if (family->sync) {
        self->sync = family->sync(c);
        listener_move(&self->hsync.listener, &c->pins[self->hsync.pin]);
        listener_move(&self->vsync.listener, &c->pins[self->vsync.pin]);
    }
}

bool checker_init(checker *self, finding_list *list, chip *target, bool is_on)
{
    list->chip = target;
    *self = (checker){
        .list = list,
        .is_on = is_on,
        .observer = {.stepped = stepped, .owner = self},
        .program.list = list,
    };
    for (int i = 0; i < target->variant->family->ddc_channels; i++)
        i2c_timing_init(&self->buses[i], list, i);
    sync_timing_init(&self->hsync, list, true);
    sync_timing_init(&self->vsync, list, false);
    contention_check_init(&self->contention, list);
    if (!is_on)
        return true;
    if (!shadow_init(&self->shadow, list))
        return false;
    listen(self);
    return true;
}

void checker_free(checker *self)
{
    shadow_free(&self->shadow);
}

static void serialize_checks(checker *self, serializer *s)
{
    chip *c = chip_of(self);
    shadow_serialize(&self->shadow, s);
    program_checks_serialize(&self->program, s);
    for (int i = 0; i < c->variant->family->ddc_channels; i++)
        i2c_timing_serialize(&self->buses[i], s);
    sync_timing_serialize(&self->hsync, s);
    sync_timing_serialize(&self->vsync, s);
    contention_check_serialize(&self->contention, s);
    if (!serializer_is_loading(s))
        return;
    program_checks_arm(&self->program);
    self->observer.every_step = shadow_is_in_registers(&self->shadow);
}

/* If the snapshot was saved with the checks off, all of RAM counts as initialised. */
void checker_serialize(checker *self, serializer *s)
{
    size_t section = serializer_begin_section(s, "FIND");
    finding_list_serialize(self->list, s);
    bool was_on = serialize_choice(s, self->is_on, 1);
    if (was_on && self->is_on)
        serialize_checks(self, s);
    else if (was_on)
        serializer_skip_section(s);
    else if (self->is_on)
        shadow_fill(&self->shadow, false);
    serializer_end_section(s, section);
}
