#include "board/part_list.h"

#include "board/input.h"
#include "format/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *name;
    const part_kind *kind;
} kinds[] = {
    {"24c01", &eeprom_kind},    {"24c02", &eeprom_kind},        {"24c04", &eeprom_kind},
    {"24c08", &eeprom_kind},    {"24c16", &eeprom_kind},        {"registers", &registers_kind},
    {"keys", &keys_kind},       {"filter", &filter_kind},       {"line", &line_kind},
    {"pull-up", &pull_up_kind}, {"pull-down", &pull_down_kind},
};

part *part_list_find(const part_list *self, const char *name)
{
    for (size_t i = 0; i < self->count; i++)
        if (text_equal_nocase(self->parts[i]->name, name))
            return self->parts[i];
    return NULL;
}

static bool name_is_free(const part_list *self, const char *name, crtmcu_error *error)
{
    static const char allowed[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_";
    if (!*name || strlen(name) > LONGEST_PART_NAME || name[strspn(name, allowed)])
        return FAIL(error, "\"%.40s\" is no name for a part: use up to %d letters, digits, - and _",
                    name, LONGEST_PART_NAME);
    if (part_list_find(self, name))
        return FAIL(error, "there is a part named %s already", name);
    return self->count < MAX_PARTS || FAIL(error, "a board takes up to %d parts", MAX_PARTS);
}

/* Moves *spec on to the settings. */
static const part_kind *take_kind(const char **spec, settings *given, crtmcu_error *error)
{
    char name[LONGEST_SETTING + 1];
    size_t length = strcspn(*spec, ",");
    snprintf(name, sizeof name, "%.*s", (int)length, *spec);
    *spec += length + ((*spec)[length] == ',');
    for (size_t i = 0; i < sizeof kinds / sizeof kinds[0]; i++) {
        given->kind = kinds[i].name;
        if (text_equal_nocase(kinds[i].name, name))
            return kinds[i].kind;
    }
    error_set(error,
              "there is no kind of part \"%s\" (try 24c01 to 24c16, registers, keys, filter, line, "
              "pull-up or pull-down)",
              name);
    return NULL;
}

bool part_list_add(part_list *self, chip *target, const char *name, const char *spec,
                   const crtmcu_i2c_device *device, crtmcu_error *error)
{
    const char *whole_spec = spec;
    settings given = {.chip = target, .kind = device_kind.name};
    const part_kind *kind = device ? &device_kind : take_kind(&spec, &given, error);
    if (!kind || !name_is_free(self, name, error) || !settings_parse(&given, spec, error))
        return false;
    if (kind == &keys_kind && input_name_is_taken(target->variant, name))
        return FAIL(error, "keys cannot be named %s, which is an input already", name);
    part *fresh = calloc(1, kind->size + strlen(whole_spec) + 1);
    if (!fresh)
        return FAIL(error, "out of memory");
    *fresh =
        (part){.info = {.name = fresh->name, .kind = kind->name}, .kind = kind, .chip = target};
    memcpy(fresh->name, name, strlen(name) + 1);
    fresh->spec = memcpy((char *)fresh + kind->size, whole_spec, strlen(whole_spec) + 1);
    if (!kind->configure(fresh, &given, error) || !settings_are_all_taken(&given, error)) {
        free(fresh);
        return false;
    }
    if (device)
        device_set_callbacks(fresh, device);
    self->parts[self->count++] = fresh;
    kind->fit(fresh);
    return true;
}

void part_list_supply_changed(part_list *self)
{
    for (size_t i = 0; i < self->count; i++)
        if (self->parts[i]->kind->supply_changed)
            self->parts[i]->kind->supply_changed(self->parts[i]);
}

void part_list_free(part_list *self)
{
    for (size_t i = 0; i < self->count; i++) {
        if (self->parts[i]->kind == &device_kind)
            device_free_saved_state(self->parts[i]);
        free(self->parts[i]);
    }
}
