#include "board/parts/settings.h"

#include "board/ddc_host.h"
#include "format/quantity.h"
#include "format/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LONGEST_TIME (1000 * SECOND)

enum { MAX_OHMS = 100000000 };

static setting *find(settings *self, const char *name)
{
    for (int i = 0; i < self->count; i++)
        if (text_equal_nocase(self->list[i].name, name))
            return &self->list[i];
    return NULL;
}

static bool append(settings *self, const char *name, const char *value, crtmcu_error *error)
{
    if (!*name || strlen(name) > LONGEST_SETTING || !*value)
        return FAIL(error, "\"%.40s=%.40s\" is not NAME=VALUE, with a name of up to %d characters",
                    name, value, LONGEST_SETTING);
    if (self->count == MAX_SETTINGS)
        return FAIL(error, "a part takes up to %d settings", MAX_SETTINGS);
    if (find(self, name))
        return FAIL(error, "%s is set twice", name);
    setting *fresh = &self->list[self->count++];
    *fresh = (setting){.value = value, .type = CRTMCU_SETTING_TEXT};
    memcpy(fresh->name, name, strlen(name) + 1);
    return true;
}

static bool allocate(settings *self, size_t size, crtmcu_error *error)
{
    self->text = calloc(size, 1);
    self->values = calloc(size, 1);
    return (self->text && self->values) || FAIL(error, "out of memory");
}

bool settings_parse(settings *self, const char *text, crtmcu_error *error)
{
    size_t size = strlen(text) + 1;
    if (!allocate(self, size, error))
        return false;
    memcpy(self->text, text, size);
    for (char *name = memcpy(self->values, text, size); *name;) {
        char *end = name + strcspn(name, ",");
        char *next = end + (*end == ',');
        *end = '\0';
        char *value = name + strcspn(name, "=");
        if (*value)
            *value++ = '\0';
        if (!append(self, name, value, error))
            return false;
        name = next;
    }
    return true;
}

/* Writes the value as settings_parse() would read it, and gives a pin's index in *number. */
static bool format_value(const settings *self, const crtmcu_setting *given, char *text, size_t size,
                         int64_t *number, crtmcu_error *error)
{
    int pin = 0;
    *number = given->number;
    switch (given->type) {
    case CRTMCU_SETTING_NUMBER:
    case CRTMCU_SETTING_TIME:
        snprintf(text, size, "%lld%s", (long long)given->number,
                 given->type == CRTMCU_SETTING_TIME ? "ps" : "");
        return given->number >= 0 || FAIL(error, "%s=%s is negative", given->name, text);
    case CRTMCU_SETTING_PIN:
        if (!pin_index(self->chip->variant, given->pin, &pin, error))
            return false;
        *number = pin;
        snprintf(text, size, "%s", pin_name(given->pin));
        return true;
    case CRTMCU_SETTING_TEXT:
        snprintf(text, size, "%s", given->text ? given->text : "");
        return !strchr(text, ',') || FAIL(error, "the value of %s has a comma in it", given->name);
    }
    return FAIL(error, "the setting %s has the unknown type %d", given->name, (int)given->type);
}

bool settings_from_list(settings *self, const crtmcu_setting *list, size_t count,
                        crtmcu_error *error)
{
    size_t size = 1;
    for (size_t i = 0; i < count; i++) {
        if (!list[i].name || strpbrk(list[i].name, ",="))
            return FAIL(error, "setting %zu needs a name without , or =", i);
        bool is_text = list[i].type == CRTMCU_SETTING_TEXT && list[i].text;
        size += strlen(list[i].name) + (is_text ? strlen(list[i].text) : 0) +
                sizeof ",=-9223372036854775808ps";
    }
    if (!allocate(self, size, error))
        return false;
    size_t used = 0;
    for (size_t i = 0; i < count; i++) {
        char *value = self->values + used;
        int64_t number = 0;
        if (!format_value(self, &list[i], value, size - used, &number, error) ||
            !append(self, list[i].name, value, error))
            return false;
        self->list[i].type = list[i].type;
        self->list[i].number = number;
        used += (size_t)snprintf(self->text + used, size - used, "%s%s=%s", i ? "," : "",
                                 list[i].name, value);
    }
    return true;
}

void settings_free(settings *self)
{
    free(self->text);
    free(self->values);
}

bool settings_are_all_taken(const settings *self, crtmcu_error *error)
{
    for (int i = 0; i < self->count; i++)
        if (!self->list[i].taken)
            return FAIL(error, "a %s has no setting \"%s\"", self->kind, self->list[i].name);
    return true;
}

static const setting *take(settings *self, const char *name)
{
    setting *found = find(self, name);
    if (found)
        found->taken = true;
    return found;
}

const char *settings_take(settings *self, const char *name)
{
    const setting *found = take(self, name);
    return found ? found->value : NULL;
}

static net *connector_line(const settings *self, const char *name)
{
    if (self->host && text_equal_nocase(name, "DDC_SCL"))
        return self->host->master.lines.scl.net;
    if (self->host && text_equal_nocase(name, "DDC_SDA"))
        return self->host->master.lines.sda.net;
    return NULL;
}

bool settings_pin(settings *self, const char *name, net **pin, crtmcu_error *error)
{
    const setting *given = take(self, name);
    if (!given)
        return FAIL(error, "a %s needs the setting \"%s\"", self->kind, name);
    *pin = connector_line(self, given->value);
    if (*pin)
        return true;
    int index = (int)given->number;
    if (given->type != CRTMCU_SETTING_PIN &&
        !find_pin(self->chip->variant, given->value, &index, error))
        return false;
    *pin = &self->chip->pins[index];
    return true;
}

/* Gives -1 for a value that is not a whole number. */
static int64_t number_of(const setting *given)
{
    const char *end = given->value;
    uint32_t parsed = 0;
    if (given->type == CRTMCU_SETTING_NUMBER)
        return given->number;
    return take_integer(&end, &parsed) && !*end ? (int64_t)parsed : -1;
}

bool settings_number(settings *self, const char *name, uint32_t min, uint32_t max, uint32_t *value,
                     crtmcu_error *error)
{
    const setting *given = take(self, name);
    if (!given)
        return true;
    int64_t number = number_of(given);
    if (number < min || number > max)
        return FAIL(error, "%s=%.40s is not a whole number from %lu to %lu", name, given->value,
                    (unsigned long)min, (unsigned long)max);
    *value = (uint32_t)number;
    return true;
}

bool settings_time(settings *self, const char *name, sim_time *value, crtmcu_error *error)
{
    const setting *given = take(self, name);
    if (!given)
        return true;
    if (given->type == CRTMCU_SETTING_TIME)
        *value = given->number;
    else if (!parse_time(given->value, &self->chip->cpu.crystal, value, error))
        return false;
    return *value <= LONGEST_TIME ||
           FAIL(error, "%s=%.40s is longer than 1000s", name, given->value);
}

bool settings_ohms(settings *self, const char *name, int64_t *value, crtmcu_error *error)
{
    const setting *given = take(self, name);
    if (!given)
        return true;
    *value = given->number;
    bool is_resistance = given->type == CRTMCU_SETTING_NUMBER || parse_ohms(given->value, value);
    return (is_resistance && *value <= MAX_OHMS) ||
           FAIL(error, "%s=%.40s is not a resistance up to 100M (try 470 or 5.1k)", name,
                given->value);
}

bool settings_flag(settings *self, const char *name, bool *value, crtmcu_error *error)
{
    static const char *const words[] = {"0", "1", "false", "true", "no", "yes", "off", "on"};
    const char *text = settings_take(self, name);
    if (!text)
        return true;
    for (size_t i = 0; i < sizeof words / sizeof words[0]; i++) {
        if (text_equal_nocase(text, words[i])) {
            *value = i % 2;
            return true;
        }
    }
    return FAIL(error, "%s=%.40s is neither true nor false", name, text);
}

bool settings_active_level(settings *self, bool *level, crtmcu_error *error)
{
    const char *text = settings_take(self, "active");
    if (!text)
        return true;
    *level = text_equal_nocase(text, "high");
    return *level || text_equal_nocase(text, "low") ||
           FAIL(error, "active=%.40s is neither high nor low", text);
}

/* Takes "80FF" or "0x10:80FF", up to a "+" or the end. A run without a number goes on at *next. */
static bool take_run(const char **cursor, uint8_t *values, size_t size, uint32_t *next,
                     const char *unit, crtmcu_error *error)
{
    const char *at = *cursor;
    uint32_t first = 0;
    if (take_integer(&at, &first) && text_take(&at, ":"))
        *next = first;
    else
        at = *cursor;
    text_take(&at, "0x");
    size_t digits = text_hex_run(at);
    if (!digits || digits % 2 || (at[digits] && at[digits] != '+'))
        return FAIL(error, "initial: \"%.40s\" is not bytes in hex (try 80FF or 0x10:80FF+0x20:01)",
                    *cursor);
    if (*next > size || digits / 2 > size - *next)
        return FAIL(error, "initial: \"%.40s\" goes past the last of the %zu %s", *cursor, size,
                    unit);
    for (; digits; digits -= 2, at += 2)
        values[(*next)++] = (uint8_t)(text_hex_digit(at[0]) << 4 | text_hex_digit(at[1]));
    *cursor = at;
    return true;
}

bool settings_initial(settings *self, uint8_t *values, size_t size, const char *unit,
                      crtmcu_error *error)
{
    const char *runs = settings_take(self, "initial");
    for (uint32_t next = 0; runs; runs = *runs ? runs + 1 : NULL)
        if (!take_run(&runs, values, size, &next, unit, error))
            return false;
    return true;
}
