/* Breakpoints from text, and their hits as text. */
#include "debugger/names.h"
#include "debugger/points.h"
#include "format/quantity.h"
#include "format/text.h"
#include "machine/inspect.h"
#include "machine/symbols.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_WORD = 64, LONGEST_PLACE = 256, MAX_I2C_ADDRESS = 0x7F };

static char *copy_of(const char *text)
{
    char *copy = malloc(strlen(text) + 1);
    return copy ? memcpy(copy, text, strlen(text) + 1) : NULL;
}

/* As in gdb, "*" may stand before an address. */
static bool aim_at_code(point *self, crtmcu *machine, crtmcu_error *error)
{
    const char *what = self->what;
    crtmcu_error as_address;
    if (machine_parse_address(machine, what, &self->info.address, &as_address))
        return true;
    bool is_sum = !strchr(what, ':') && (strpbrk(what, "*+-(") || text_equal_nocase(what, "pc") ||
                                         text_equal_nocase(what, "$pc"));
    if (!is_sum)
        return FAIL(error, "%s", as_address.message);
    unsigned size = 0;
    return expression_address(self->list->debugger, what + (*what == '*'), &self->info.address,
                              &size, error);
}

/* Each module may have a routine of its own under one name. */
static bool list_entries(point *self, const crtmcu *machine)
{
    self->entries[0] = self->info.address;
    for (size_t i = 0; i < machine->symbols.place_count; i++) {
        const place *each = &machine->symbols.places[i];
        if (strcmp(each->name, self->what) == 0 && each->start != self->info.address &&
            !meaning_at(machine, (uint16_t)each->start).load &&
            self->info.namesakes + 1 < MAX_ENTRIES)
            self->entries[++self->info.namesakes] = (uint16_t)each->start;
    }
    return true;
}

static bool aim_at_memory(point *self, crtmcu *machine, crtmcu_error *error)
{
    char where[LONGEST_PLACE];
    const char *mark = strchr(self->what, '@');
    snprintf(where, sizeof where, "%.*s", (int)strcspn(self->what, "@"), self->what);
    outcome count;
    if (!expression_address(self->list->debugger, where, &self->info.address, &self->size, error) ||
        (mark && !expression_outcome(self->list->debugger, mark + 1, &count, error)))
        return false;
    if (mark && (count.number < 1 || count.number > LONGEST_WATCH))
        return FAIL(error, "a watch takes from 1 to %d bytes, not %s", LONGEST_WATCH, mark + 1);
    if (mark)
        self->size = (unsigned)count.number;
    self->size = self->size < LONGEST_WATCH ? self->size : LONGEST_WATCH;
    self->info.address = chip_unmirror(&machine->chip, self->info.address);
    return true;
}

static bool take_pin(crtmcu *machine, const char **cursor, int *pin, crtmcu_error *error)
{
    char name[LONGEST_WORD];
    size_t length = text_word_length(*cursor);
    snprintf(name, sizeof name, "%.*s", (int)length, *cursor);
    *cursor = text_skip_spaces(*cursor + length);
    return find_pin(machine->chip.variant, name, pin, error);
}

static bool aim_at_i2c(point *self, crtmcu *machine, crtmcu_error *error)
{
    const char *at = text_skip_spaces(self->what);
    uint32_t address = 0;
    if (take_integer(&at, &address)) {
        if (address > MAX_I2C_ADDRESS)
            return FAIL(error, "an I2C address has seven bits, as the EDID's 0x50 does");
        self->wanted = (int)address;
    }
    self->sniffer.machine = machine;
    at = text_skip_spaces(at);
    if (!*at) {
        i2c_sniffer_add_known_buses(&self->sniffer);
        return self->sniffer.count || FAIL(error, "no I2C bus is known here; name SCL and SDA");
    }
    int scl = 0;
    int sda = 0;
    const char *usage = "after the I2C address come two pins, SCL and SDA, or nothing";
    if (!take_pin(machine, &at, &scl, error) || !(*at || FAIL(error, "%s", usage)) ||
        !take_pin(machine, &at, &sda, error) || !(!*at || FAIL(error, "%s", usage)))
        return false;
    i2c_sniffer_add_bus(&self->sniffer, scl, sda);
    return true;
}

static bool is_finding_id(const char *what, crtmcu_error *error)
{
    char list[sizeof error->message] = "";
    for (size_t i = 0; finding_id_at(i); i++) {
        if (!*what || strcmp(what, finding_id_at(i)) == 0)
            return true;
        snprintf(list + strlen(list), sizeof list - strlen(list), " %s", finding_id_at(i));
    }
    return FAIL(error, "there is no finding \"%.40s\"; there are%s", what, list);
}

static bool aim(point *self, crtmcu *machine, crtmcu_error *error)
{
    const char *what = self->what;
    int pin = 0;
    self->wanted = ANY;
    switch (self->info.trigger) {
    case CRTMCU_ON_EXECUTE:
        return aim_at_code(self, machine, error) && list_entries(self, machine);
    case CRTMCU_ON_WRITE:
    case CRTMCU_ON_READ:
    case CRTMCU_ON_ACCESS:
        return aim_at_memory(self, machine, error);
    case CRTMCU_ON_CHANGE:
        return expression_parse(&self->watched, (name_scope){.debugger = self->list->debugger},
                                what, error);
    case CRTMCU_ON_PIN:
        return find_pin(machine->chip.variant, what, &pin, error);
    case CRTMCU_ON_INTERRUPT:
        if (text_equal_nocase(what, "irq") || text_equal_nocase(what, "nmi"))
            self->wanted = text_equal_nocase(what, "irq") ? VECTOR_IRQ : VECTOR_NMI;
        return !*what || self->wanted != ANY ||
               FAIL(error, "an interrupt is irq or nmi, not \"%s\"", what);
    case CRTMCU_ON_RESET:
        return !*what || FAIL(error, "a reset takes nothing more, not \"%s\"", what);
    case CRTMCU_ON_I2C:
        return aim_at_i2c(self, machine, error);
    case CRTMCU_ON_FINDING:
        return is_finding_id(what, error) &&
               (machine->checker.is_on || FAIL(error, "findings are switched off"));
    }
    return FAIL(error, "there is no trigger %d", (int)self->info.trigger);
}

bool point_set_condition(point *self, const char *condition, crtmcu_error *error)
{
    expression parsed = {.count = 0};
    bool given = condition && *text_skip_spaces(condition);
    name_scope scope = {.debugger = self->list->debugger, .is_condition = true};
    if (self->info.trigger == CRTMCU_ON_EXECUTE) {
        scope.entries = self->entries;
        scope.entry_count = self->info.namesakes + 1;
    }
    if (given && !expression_parse(&parsed, scope, condition, error))
        return false;
    char *copy = given ? copy_of(condition) : NULL;
    if (given && !copy)
        return FAIL(error, "out of memory");
    free(self->condition_text);
    self->info.condition = self->condition_text = copy;
    self->condition = parsed;
    return true;
}

static void point_free(point *self)
{
    free(self->what);
    free(self->condition_text);
    free(self);
}

point *points_add(points *self, crtmcu_trigger trigger, const char *what, const char *condition,
                  crtmcu_error *error)
{
    point *fresh = self->count < MAX_POINTS ? calloc(1, sizeof *fresh) : NULL;
    if (!fresh) {
        error_set(error, "there is no room for more than %zu breakpoints", self->count);
        return NULL;
    }
    fresh->list = self;
    fresh->what = copy_of(what ? what : "");
    fresh->info = (crtmcu_breakpoint){.trigger = trigger, .what = fresh->what, .enabled = true};
    if (!(fresh->what || FAIL(error, "out of memory")) || !aim(fresh, self->machine, error) ||
        !point_set_condition(fresh, condition, error)) {
        point_free(fresh);
        return NULL;
    }
    points_disarm(self);
    fresh->info.number = ++self->last_number;
    self->all[self->count++] = fresh;
    return fresh;
}

point *points_find(const points *self, int number)
{
    for (size_t i = 0; i < self->count; i++)
        if (self->all[i]->info.number == number)
            return self->all[i];
    return NULL;
}

void points_delete(points *self, point *unwanted)
{
    points_disarm(self);
    size_t kept = 0;
    for (size_t i = 0; i < self->count; i++)
        if (self->all[i] != unwanted)
            self->all[kept++] = self->all[i];
    self->count = kept;
    point_free(unwanted);
}

static void describe_access(const point *self, const hit *which, const char *by, char *text,
                            size_t size)
{
    char where[LONGEST_PLACE];
    machine_format_address(self->list->machine, which->address, where, sizeof where);
    int digits = self->size == 2 ? 4 : 2;
    unsigned value = (unsigned)which->cause.value;
    if (which->wrote)
        snprintf(text, size, "%s went from $%0*X to $%0*X, written by %s", where, digits,
                 (unsigned)which->cause.old, digits, value, by);
    else
        snprintf(text, size, "%s gave $%0*X, read by %s", where, digits, value, by);
}

static void describe_reset(crtmcu *machine, const char *at, char *text, size_t size)
{
    size_t count = 0;
    while (machine_reset_at(machine, count))
        count++;
    if (count)
        snprintf(text, size, "%s reset, with the CPU at %s",
                 machine_reset_at(machine, count - 1)->cause, at);
    else
        snprintf(text, size, "the first reset");
}

void points_describe(const points *self, const hit *which, char *text, size_t size)
{
    const point *found = points_find(self, which->number);
    const crtmcu_finding *broken = machine_finding_at(self->machine, which->finding);
    int64_t value = which->cause.value;
    char at[LONGEST_PLACE];
    machine_format_address(self->machine, which->pc, at, sizeof at);
    switch (found->info.trigger) {
    case CRTMCU_ON_EXECUTE:
        snprintf(text, size, "%s", found->what);
        break;
    case CRTMCU_ON_CHANGE:
        snprintf(text, size, "%s went from %lld to %lld, during %s", found->what,
                 (long long)which->cause.old, (long long)value, at);
        break;
    case CRTMCU_ON_PIN:
        snprintf(text, size, "%s %s", found->what, value ? "rose" : "fell");
        break;
    case CRTMCU_ON_INTERRUPT:
        snprintf(text, size, "%s, taken before %s", value ? "NMI" : "IRQ", at);
        break;
    case CRTMCU_ON_RESET:
        describe_reset(self->machine, at, text, size);
        break;
    case CRTMCU_ON_I2C:
        snprintf(text, size, "I2C address 0x%02X, for %s, on %s", (unsigned)(value >> 1),
                 value & 1 ? "reading" : "writing",
                 self->machine->chip.variant->family->pins[which->pin].name);
        break;
    case CRTMCU_ON_FINDING:
        snprintf(text, size, "%s at %s: %s", broken ? broken->id : "a finding",
                 broken && broken->pin ? broken->pin : at, broken ? broken->message : "");
        break;
    default:
        describe_access(found, which, at, text, size);
    }
}
