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

static void hear_access(void *owner, const cpu_access *access)
{
    checker *self = owner;
    follow_sync_setting(self);
    program_checks_hear_access(&self->program, access);
}

static void check_adc_input(checker *self, int pin)
{
    chip *c = chip_of(self);
    int supply = chip_supply_mv(c);
    int input = net_millivolts(&c->pins[pin], supply);
    int least = supply * c->part->limits->adc_least_percent / 100;
    int most = supply * c->part->limits->adc_most_percent / 100;
    if (input < least || input > most)
        finding_add(self->list, RULE_ADC_RANGE, c->cpu.pc, pin,
                    "the ADC converts %d mV, outside its linear range of %d to %d mV", input, least,
                    most);
}

static void hear_incident(void *user, incident what, int pin)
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

/* At the end of the instant, since a pin that changes hands has two outputs for no time. */
static void hear_contest(void *user)
{
    checker *self = user;
    if (!event_pending(&self->look_for_fights))
        self->fight_pc = chip_of(self)->cpu.pc;
    event_after(&self->look_for_fights, 0);
}

static void look_for_fights(void *owner)
{
    checker *self = owner;
    chip *c = chip_of(self);
    for (int pin = 0; pin < c->part->family->pin_count && self->is_on; pin++) {
        net *each = &c->pins[pin];
        if (each->leader != each || !each->has_rivals)
            each->fight_is_known = false;
        if (each->leader != each || each->fight_is_known || !net_has_fight(each))
            continue;
        each->fight_is_known = true;
        finding_add(self->list, RULE_CONTENTION, self->fight_pc, pin,
                    "one output drives the net high, and another low");
    }
}

static void listen(checker *self)
{
    chip *c = chip_of(self);
    const chip_family *family = c->part->family;
    cpu_add_observer(&c->cpu, &self->observer);
    c->on_incident = hear_incident;
    c->on_access = hear_access;
    c->checker = self;
    c->sim->on_contest = hear_contest;
    c->sim->on_contest_user = self;
    shadow_fill(&self->shadow, !family->starts_cleared);
    program_checks_arm(&self->program);
    for (int i = 0; i < family->ddc_channels; i++) {
        family->ddc_port(c, i)->watch = i2c_timing_watch;
        family->ddc_port(c, i)->watcher = &self->buses[i];
    }
    if (family->sync) {
        self->sync = family->sync(c);
        tap_move(&self->hsync.tap, &c->pins[self->hsync.pin]);
        tap_move(&self->vsync.tap, &c->pins[self->vsync.pin]);
    }
}

void checker_init(checker *self, finding_list *list, chip *target, bool is_on)
{
    list->chip = target;
    *self = (checker){
        .list = list,
        .is_on = is_on,
        .observer = {.stepped = stepped, .owner = self},
        .shadow.list = list,
        .program.list = list,
    };
    for (int i = 0; i < target->part->family->ddc_channels; i++)
        i2c_timing_init(&self->buses[i], list, i);
    sync_timing_init(&self->hsync, list, true);
    sync_timing_init(&self->vsync, list, false);
    event_init(&self->look_for_fights, target->sim, STAGE_CHECK, look_for_fights, self);
    if (is_on)
        listen(self);
}

static void stash_checks(checker *self, stash *s)
{
    chip *c = chip_of(self);
    shadow_stash(&self->shadow, s);
    program_checks_stash(&self->program, s);
    for (int i = 0; i < c->part->family->ddc_channels; i++)
        i2c_timing_stash(&self->buses[i], s);
    sync_timing_stash(&self->hsync, s);
    sync_timing_stash(&self->vsync, s);
    for (int pin = 0; pin < c->part->family->pin_count; pin++)
        stash_bool(s, &c->pins[pin].fight_is_known);
    if (!stash_loads(s))
        return;
    event_cancel(&self->look_for_fights);
    program_checks_arm(&self->program);
    self->observer.every_step = shadow_is_in_registers(&self->shadow);
}

/* Checks that come on with a snapshot that had them off take all of RAM as set. */
void checker_stash(checker *self, stash *s)
{
    size_t section = stash_begin(s, "FIND");
    finding_list_stash(self->list, s);
    bool was_on = stash_choice(s, self->is_on, 1);
    if (was_on && self->is_on)
        stash_checks(self, s);
    else if (was_on)
        stash_skip_section(s);
    else if (self->is_on)
        shadow_fill(&self->shadow, false);
    stash_end(s, section);
}
