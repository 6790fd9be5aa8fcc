/* Tells from what the copy has done what it waits for, and puts that into words. */
#include "debugger/inquiry.h"

#include "board/parts/i2c_part.h"
#include "chip/register_bits.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MIN_REPEATS = 3,
    SMALL_LOOP = 64, /* instructions */
    HOT_SHARE = 8,   /* A branch is hot if it is one in this many of the instructions that run. */
    MAX_NAMED_BITS = 4,
    MAX_POLLS_NAMED = 3,
};

static void say(inquiry *self, const char *format, ...) PRINTF_LIKE(2, 3);

static void say(inquiry *self, const char *format, ...)
{
    size_t used = strlen(self->found->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(self->found->text + used, WAIT_TEXT_SIZE - used, format, arguments);
    va_end(arguments);
}

/* The first thing that is said is what the structured result is about. */
static void classify(inquiry *self, const char *kind, uint16_t pc, int32_t address)
{
    if (!self->found->info.kind)
        self->found->info = (crtmcu_wait){kind, self->found->text, pc, .address = address};
}

static unsigned runs_of(const branch_site *site)
{
    return site->ways[0] + site->ways[1];
}

static bool never_turns(const branch_site *site)
{
    return runs_of(site) >= MIN_REPEATS && !(site->ways[0] && site->ways[1]);
}

/* ---- I2C ---- */

/* A part that the caller implements does nothing in the copy. */
static bool may_be_callers_part(const crtmcu *machine, unsigned address)
{
    const part_list *parts = &machine->board.parts;
    for (size_t i = 0; i < parts->count; i++)
        if (parts->parts[i]->kind == &custom_kind ||
            (parts->parts[i]->kind == &device_kind &&
             ((const i2c_part *)parts->parts[i])->address == address))
            return true;
    return false;
}

/* The byte that every read from the target gave, or -1. */
static int steady_status(const crtmcu_traffic *traffic, const crtmcu_i2c_target *target)
{
    int status = -1;
    const crtmcu_heard_message *each = NULL;
    for (size_t i = 0; (each = bus_traffic_message_at(traffic, i)); i++) {
        if (each->target != target || !each->is_read || !each->size)
            continue;
        if (each->size > 2 || (status >= 0 && status != each->bytes[0]))
            return -1;
        status = each->bytes[0];
    }
    return status;
}

/* A branch within the transfer itself runs many times for each read. */
static bool runs_once_a_read(const inquiry *self, const branch_site *site,
                             const crtmcu_i2c_target *target)
{
    const cpu *core = &self->copy->chip.cpu;
    sim_time period = (self->copy->sim.now - target->first) / target->reads;
    return cpu_cycle_time(core, site->third_cycle - site->first_cycle) >= period;
}

/* The branch that tests some bits of the status once for each read. */
static void say_status_test(inquiry *self, const crtmcu_i2c_target *target, int status)
{
    for (size_t i = 0; i < self->loop.site_count; i++) {
        const branch_site *site = &self->loop.sites[i];
        const flag_source *test = &site->source;
        if (!never_turns(site) || test->tested != status || !test->tested_mask ||
            test->tested_mask == UINT8_MAX || !runs_once_a_read(self, site, target) ||
            (test->read.is_register && test->read.value != status &&
             test->mask == test->tested_mask))
            continue;
        say(self, ", and tests its bits $%02X at $%04X", test->tested_mask, site->pc);
        self->found->info.pc = site->pc;
        return;
    }
}

static bool explain_i2c(inquiry *self)
{
    const crtmcu_traffic *traffic = &self->traffic;
    for (size_t i = 0; i < traffic->target_count; i++)
        if (may_be_callers_part(self->original, traffic->targets[i].address))
            return false;
    for (size_t i = 0; i < traffic->target_count; i++) {
        const crtmcu_i2c_target *each = &traffic->targets[i];
        int status = each->reads >= MIN_REPEATS ? steady_status(traffic, each) : -1;
        if (each->unanswered >= MIN_REPEATS && !each->reads && !each->writes) {
            classify(self, "i2c-answer", each->first_pc, each->address);
            say(self, "keeps calling I2C address 0x%02X on SCL %s and SDA %s, and nobody answers",
                each->address, each->scl, each->sda);
            return true;
        }
        /* Firmware that is at work reads a status too, now and then, and does much else. */
        if (status >= 0 && traffic->target_count == 1 &&
            self->loop.instructions <= 4 * SMALL_LOOP) {
            classify(self, "i2c-status", each->first_pc, each->address);
            say(self, "keeps reading $%02X from I2C address 0x%02X on SCL %s and SDA %s", status,
                each->address, each->scl, each->sda);
            say_status_test(self, each, status);
            return true;
        }
    }
    return false;
}

/* ---- Registers ---- */

static const register_row *row_of(const inquiry *self, const branch_site *site)
{
    return &self->copy->chip.variant->family->registers[site->source.read.address];
}

static uint8_t named_mask(const inquiry *self, const branch_site *site)
{
    if (!site->source.read.is_register || !row_of(self, site)->read_bits)
        return 0;
    return site->source.mask & masks_of(row_of(self, site)->read_bits).named;
}

static int pin_of(const inquiry *self, const branch_site *site, int bit)
{
    return register_bit_pin(self->copy->chip.variant, row_of(self, site)->read_bits, bit,
                            &(bool){false});
}

static int64_t sync_edges(crtmcu *machine, video_pin role)
{
    net *line = chip_video_pin(&machine->chip, role);
    return line ? net_edges(line) : 0;
}

/* "Hsync", "Vsync" or "sync" if that has been missing, or else NULL. */
static const char *missing_sync(const inquiry *self)
{
    bool lacks_h = sync_edges(self->copy, VIDEO_HSYNC_IN) == self->sync_edges[0];
    bool lacks_v = sync_edges(self->copy, VIDEO_VSYNC_IN) == self->sync_edges[1];
    if (lacks_h)
        return lacks_v ? "sync" : "Hsync";
    return lacks_v ? "Vsync" : NULL;
}

static bool is_about_sync(const inquiry *self, const branch_site *site)
{
    static const char *const words[] = {"HCNT", "VCNT", "HVCON", "SYNC", "INTV", "INTMUTE", "FRDY"};
    for (int bit = 0; bit < 8; bit++) {
        char name[BIT_NAME_SIZE];
        if (!(named_mask(self, site) >> bit & 1) ||
            !register_bit_name(row_of(self, site)->read_bits, bit, name))
            continue;
        for (size_t i = 0; i < sizeof words / sizeof words[0]; i++)
            if (strstr(name, words[i]) || strstr(row_of(self, site)->name, words[i]))
                return true;
    }
    return false;
}

static void say_bits(inquiry *self, const branch_site *site, unsigned mask, int count)
{
    for (int bit = 0, said = 0; bit < 8; bit++) {
        char name[BIT_NAME_SIZE];
        if (!(mask >> bit & 1) || !register_bit_name(row_of(self, site)->read_bits, bit, name))
            continue;
        int pin = pin_of(self, site, bit);
        const char *pin_name = pin < 0 ? NULL : self->copy->chip.variant->family->pins[pin].name;
        bool wanted = !(site->source.read.value >> bit & 1);
        const char *joint = said + 1 == count ? " or " : ", ";
        say(self, "%s%s", said++ ? joint : "", pin_name ? pin_name : name);
        if (count > 1)
            continue;
        static const char *const states[2][2] = {{"clear", "set"}, {"low", "high"}};
        say(self, " is %s", states[pin >= 0][wanted]);
        if (self->found->info.pc == site->source.read.pc && !self->found->info.pin) {
            self->found->info.pin = pin_name;
            self->found->info.level = pin_name && wanted;
        }
    }
}

static void say_poll(inquiry *self, const branch_site *site)
{
    const value_source *read = &site->source.read;
    unsigned mask = named_mask(self, site);
    int count = 0;
    const char *kind = is_about_sync(self, site) ? "sync" : "register";
    for (int bit = 0; bit < 8; bit++) {
        count += (int)(mask >> bit & 1);
        kind = mask >> bit & 1 && pin_of(self, site, bit) >= 0 ? "pin" : kind;
    }
    classify(self, kind, read->pc, read->address);
    say(self, "polls %s at $%04X until ", row_of(self, site)->name, read->pc);
    if (count > MAX_NAMED_BITS) {
        say(self, "it changes from $%02X", read->value);
        return;
    }
    say_bits(self, site, mask, count);
    say(self, "%s", count > 1 ? " changes" : "");
}

typedef enum poll_filter { ANY_POLL, SYNC_POLL, PIN_POLL, PIN_POLL_IN_HANDLER } poll_filter;

static bool passes(const inquiry *self, const branch_site *site, poll_filter filter)
{
    if (!never_turns(site) || !named_mask(self, site))
        return false;
    if (filter == SYNC_POLL)
        return is_about_sync(self, site);
    for (int bit = 0; filter != ANY_POLL && bit < 8; bit++)
        if (named_mask(self, site) >> bit & 1 && pin_of(self, site, bit) >= 0)
            return site->is_in_handler == (filter == PIN_POLL_IN_HANDLER);
    return filter == ANY_POLL && !site->is_in_handler;
}

static bool explain_polls(inquiry *self, poll_filter filter, const char *lead)
{
    const branch_site *said[MAX_POLLS_NAMED];
    int max = filter == ANY_POLL || filter == PIN_POLL ? MAX_POLLS_NAMED : 1;
    int count = 0;
    bool has_sync = false;
    for (size_t i = 0; i < self->loop.site_count && count < max; i++) {
        const branch_site *site = &self->loop.sites[i];
        bool is_new = passes(self, site, filter);
        for (int earlier = 0; earlier < count; earlier++)
            is_new &= said[earlier]->source.read.address != site->source.read.address ||
                      said[earlier]->source.mask != site->source.mask;
        if (!is_new)
            continue;
        say(self, "%s", count ? ", and " : lead);
        say_poll(self, site);
        said[count++] = site;
        has_sync |= is_about_sync(self, site);
    }
    if (has_sync && missing_sync(self))
        say(self, "; no %s comes in", missing_sync(self));
    return count;
}

/* ---- Variables ---- */

/* A variable that a handler has changed comes before one that is only tested as often. */
static bool is_likelier(const polling *loop, const branch_site *site, const branch_site *other)
{
    bool is_changed = loop->cells[site->source.read.address].handler_pc;
    bool other_is_changed = loop->cells[other->source.read.address].handler_pc;
    return is_changed != other_is_changed ? is_changed : site->samples > other->samples;
}

static const branch_site *hottest_flag_test(const polling *loop)
{
    const branch_site *best = NULL;
    for (const branch_site *site = loop->sites; site < loop->sites + loop->site_count; site++) {
        const polled_cell *cell = &loop->cells[site->source.read.address];
        if (site->is_in_handler || !site->source.mask || site->source.read.is_register ||
            site->samples < loop->samples / HOT_SHARE ||
            (cell->is_changed_by_loop && !cell->handler_pc))
            continue;
        if (!best || is_likelier(loop, site, best))
            best = site;
    }
    return best;
}

static void say_why_no_interrupt(inquiry *self)
{
    if (self->loop.interrupts)
        explain_polls(self, PIN_POLL_IN_HANDLER, "; a handler ");
    else if (self->copy->chip.cpu.p & FLAG_I)
        say(self, "; IRQ is masked");
    else
        say(self, "; no interrupt comes%s", missing_sync(self) ? ", and no sync" : "");
}

/* The one pin that the loop tests here, always with the same result, or -1. */
static int steady_pin(const inquiry *self, const branch_site *site)
{
    for (int bit = 0; bit < 8 && passes(self, site, PIN_POLL); bit++)
        if (named_mask(self, site) == 1 << bit)
            return pin_of(self, site, bit);
    return -1;
}

/* Such a pin may be a key, or the switch or the supply for which the firmware waits. */
static void say_steady_pins(inquiry *self)
{
    int said[MAX_POLLS_NAMED];
    int count = 0;
    for (size_t i = 0; i < self->loop.site_count && count < MAX_POLLS_NAMED; i++) {
        const branch_site *site = &self->loop.sites[i];
        int pin = steady_pin(self, site);
        bool is_new = pin >= 0;
        for (int earlier = 0; earlier < count; earlier++)
            is_new &= said[earlier] != pin;
        if (!is_new)
            continue;
        say(self, "%s%s %s at $%04X", count ? ", " : "; it keeps finding ",
            self->copy->chip.variant->family->pins[pin].name,
            site->source.read.value & named_mask(self, site) ? "high" : "low",
            site->source.read.pc);
        said[count++] = pin;
    }
}

static bool explain_flag(inquiry *self)
{
    const branch_site *site = hottest_flag_test(&self->loop);
    if (!site)
        return false;
    const value_source *read = &site->source.read;
    uint16_t handler_pc = self->loop.cells[read->address].handler_pc;
    classify(self, "interrupt", read->pc, read->address);
    say(self, "polls $%04X at $%04X until an interrupt changes it", read->address, read->pc);
    if (handler_pc)
        say(self, ", as the handler does at $%04X", handler_pc);
    else
        say_why_no_interrupt(self);
    self->is_idle = handler_pc;
    return true;
}

static bool explain_endless_loop(inquiry *self)
{
    const polling *loop = &self->loop;
    /* A branch to itself is as endless as a jump, since nothing changes its flag. */
    for (size_t i = 0; i < loop->site_count; i++)
        if (!loop->sites[i].is_in_handler && loop->instructions > 1)
            return false;
    uint16_t top = loop->first_pc;
    while (top && loop->first_pc - top < SMALL_LOOP &&
           (loop->is_in_loop[top - 1] || loop->is_in_loop[(uint16_t)(top - 2)] ||
            loop->is_in_loop[(uint16_t)(top - 3)]))
        top--;
    classify(self, loop->interrupts ? "interrupt" : "nothing", top, -1);
    say(self, "loops at $%04X %s", top,
        loop->interrupts ? "between interrupts" : "for ever, and tests nothing");
    return true;
}

/* ---- The whole ---- */

bool inquiry_judge(inquiry *self, int64_t half_way)
{
    const polling *loop = &self->loop;
    bool is_small = loop->instructions <= SMALL_LOOP;
    /* If the instruction at which the machine stands does not come round again, it moves on. */
    if (loop->first_pc_cycle < half_way)
        return false;
    if (explain_i2c(self) ||
        (is_small && (explain_polls(self, PIN_POLL, "") || explain_polls(self, ANY_POLL, ""))))
        return true;
    if (missing_sync(self) && strcmp(missing_sync(self), "sync") == 0 &&
        explain_polls(self, SYNC_POLL, ""))
        return true;
    return explain_flag(self) || (is_small && explain_endless_loop(self));
}

bool inquiry_needs_longer_look(const inquiry *self)
{
    const polling *loop = &self->loop;
    bool is_rare = false;
    for (size_t i = 0; i < self->traffic.target_count; i++) {
        const crtmcu_i2c_target *each = &self->traffic.targets[i];
        is_rare |= !each->writes && each->unanswered + each->reads < MIN_REPEATS;
    }
    unsigned polls = 0;
    for (const branch_site *site = loop->sites; site < loop->sites + loop->site_count; site++)
        polls += !site->is_in_handler && site->source.mask && site->source.read.is_register &&
                 runs_of(site) >= MIN_REPEATS;
    return !loop->was_reset && loop->instructions <= 4 * SMALL_LOOP &&
           (is_rare || (!polls && loop->instructions <= SMALL_LOOP));
}

/* Firmware that is at work tests several pins, or does much else. */
static bool only_polls_one_pin(const inquiry *self)
{
    const polling *loop = &self->loop;
    size_t polls = 0;
    size_t single_pins = 0;
    for (const branch_site *site = loop->sites; site < loop->sites + loop->site_count; site++) {
        polls += passes(self, site, PIN_POLL);
        single_pins += steady_pin(self, site) >= 0;
    }
    return loop->instructions <= SMALL_LOOP && polls == 1 && single_pins == 1;
}

void inquiry_judge_idle_loop(inquiry *self)
{
    found_wait idle = *self->found;
    *self->found = (found_wait){0};
    if (explain_i2c(self) || (only_polls_one_pin(self) && explain_polls(self, PIN_POLL, "")))
        return;
    *self->found = idle;
    say_steady_pins(self);
}

void inquiry_begin(inquiry *self)
{
    self->sync_edges[0] = sync_edges(self->copy, VIDEO_HSYNC_IN);
    self->sync_edges[1] = sync_edges(self->copy, VIDEO_VSYNC_IN);
    polling_attach(&self->loop, &self->copy->chip);
}
