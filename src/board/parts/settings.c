#include "board/parts/settings.h"

#include "board/input.h"
#include "format/quantity.h"
#include "format/text.h"

#include <stdio.h>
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

bool settings_parse(settings *self, const char *text, crtmcu_error *error)
{
    self->count = 0;
    for (const char *at = text; *at;) {
        int length = (int)strcspn(at, ",");
        int name_length = (int)strcspn(at, "=,");
        int value_length = length - name_length - 1;
        if (name_length < 1 || name_length > LONGEST_SETTING || value_length < 1 ||
            value_length > LONGEST_SETTING)
            return FAIL(error, "\"%.*s\" is not NAME=VALUE, each of up to %d characters", length,
                        at, LONGEST_SETTING);
        if (self->count == MAX_SETTINGS)
            return FAIL(error, "a part takes up to %d settings", MAX_SETTINGS);
        setting fresh = {0};
        memcpy(fresh.name, at, (size_t)name_length);
        memcpy(fresh.value, at + name_length + 1, (size_t)value_length);
        if (find(self, fresh.name))
            return FAIL(error, "%s is set twice", fresh.name);
        self->list[self->count++] = fresh;
        at += length + (at[length] == ',');
    }
    return true;
}

bool settings_are_all_taken(const settings *self, crtmcu_error *error)
{
    for (int i = 0; i < self->count; i++)
        if (!self->list[i].taken)
            return FAIL(error, "a %s has no setting \"%s\"", self->kind, self->list[i].name);
    return true;
}

const char *settings_take(settings *self, const char *name)
{
    setting *found = find(self, name);
    if (!found)
        return NULL;
    found->taken = true;
    return found->value;
}

bool settings_pin(settings *self, const char *name, net **pin, crtmcu_error *error)
{
    const char *text = settings_take(self, name);
    int index = 0;
    if (!text)
        return FAIL(error, "a %s needs the setting \"%s\"", self->kind, name);
    if (!find_pin(self->chip->variant, text, &index, error))
        return false;
    *pin = &self->chip->pins[index];
    return true;
}

bool settings_number(settings *self, const char *name, uint32_t min, uint32_t max, uint32_t *value,
                     crtmcu_error *error)
{
    const char *text = settings_take(self, name);
    const char *end = text;
    if (text && (!take_integer(&end, value) || *end || *value < min || *value > max))
        return FAIL(error, "%s=%s is not a whole number from %lu to %lu", name, text,
                    (unsigned long)min, (unsigned long)max);
    return true;
}

bool settings_time(settings *self, const char *name, sim_time *value, crtmcu_error *error)
{
    const char *text = settings_take(self, name);
    if (text && !parse_time(text, &self->chip->cpu.crystal, value, error))
        return false;
    return *value <= LONGEST_TIME || FAIL(error, "%s=%s is longer than 1000s", name, text);
}

bool settings_ohms(settings *self, const char *name, int64_t *value, crtmcu_error *error)
{
    const char *text = settings_take(self, name);
    if (text && (!parse_ohms(text, value) || *value > MAX_OHMS))
        return FAIL(error, "%s=%s is not a resistance up to 100M (try 470 or 5.1k)", name, text);
    return true;
}
