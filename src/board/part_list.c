#include "board/part_list.h"

#include "board/input.h"
#include "board/parts/custom.h"
#include "board/parts/mtv021.h"
#include "board/parts/tda9112.h"
#include "board/parts/tda9210.h"
#include "format/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *name;
    const part_kind *kind;
} kinds[] = {
    {"24c01", &eeprom_kind},        {"24c02", &eeprom_kind},        {"24c04", &eeprom_kind},
    {"24c08", &eeprom_kind},        {"24c16", &eeprom_kind},        {"24c32", &eeprom_kind},
    {"24c64", &eeprom_kind},        {"24c128", &eeprom_kind},       {"24c256", &eeprom_kind},
    {"24c512", &eeprom_kind},       {"registers", &registers_kind}, {"keys", &keys_kind},
    {"button", &button_kind},       {"switch", &switch_kind},       {"filter", &filter_kind},
    {"line", &line_kind},           {"pull-up", &pull_up_kind},     {"pull-down", &pull_down_kind},
    {"connector", &connector_kind}, {"tda9112", &tda9112_kind},     {"tda9210", &tda9210_kind},
    {"mtv021", &mtv021_kind},
};

part *part_list_find(const part_list *self, const char *name)
{
    for (size_t i = 0; i < self->count; i++)
        if (text_equal_nocase(self->parts[i]->name, name))
            return self->parts[i];
    return NULL;
}

part *part_list_first(const part_list *self, const part_kind *kind)
{
    for (size_t i = 0; i < self->count; i++)
        if (self->parts[i]->kind == kind)
            return self->parts[i];
    return NULL;
}

part *part_list_of_kind(const part_list *self, const part_kind *kind, const char *name,
                        crtmcu_error *error)
{
    part *found = name ? part_list_find(self, name) : part_list_first(self, kind);
    if (found && found->kind == kind)
        return found;
    if (name)
        error_set(error, "the board has no %s named \"%.40s\"", kind->name, name);
    else
        error_set(error, "the board has no %s", kind->name);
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

static const part_kind *find_kind(const char *name, settings *given, crtmcu_error *error)
{
    char list[sizeof error->message / 2] = "";
    for (size_t i = 0; i < sizeof kinds / sizeof kinds[0]; i++) {
        given->kind = kinds[i].name;
        if (text_equal_nocase(kinds[i].name, name))
            return kinds[i].kind;
        snprintf(list + strlen(list), sizeof list - strlen(list), " %s", kinds[i].name);
    }
    error_set(error, "there is no kind of part \"%.40s\"; the kinds are%s", name, list);
    return NULL;
}

static void free_part(part *self)
{
    free(self->storage);
    free(self);
}

/* The spec, which follows the part in memory, is `typed_kind` and the settings. */
static part *fit(part_list *self, const char *name, const part_kind *kind, const char *typed_kind,
                 settings *given, crtmcu_error *error)
{
    bool takes_input =
        kind == &keys_kind || kind == &button_kind || kind == &switch_kind || kind == &tda9112_kind;
    if (!name_is_free(self, name, error))
        return NULL;
    if (takes_input && (input_name_is_taken(self->chip->variant, name) ||
                        (kind != &keys_kind && text_equal_nocase(name, "keys")))) {
        error_set(error, "this part cannot be named %s, which is an input already", name);
        return NULL;
    }
    size_t spec_size = strlen(typed_kind) + strlen(given->text) + sizeof ",";
    part *fresh = calloc(1, kind->size + spec_size);
    if (!fresh) {
        error_set(error, "out of memory");
        return NULL;
    }
    char *spec = (char *)fresh + kind->size;
    snprintf(spec, spec_size, "%s%s%s", typed_kind, *typed_kind && *given->text ? "," : "",
             given->text);
    *fresh = (part){.info = {.name = fresh->name, .kind = kind->name},
                    .spec = spec,
                    .kind = kind,
                    .chip = self->chip};
    memcpy(fresh->name, name, strlen(name) + 1);
    if (!kind->configure(fresh, given, error) || !settings_are_all_taken(given, error)) {
        free_part(fresh);
        return NULL;
    }
    self->parts[self->count++] = fresh;
    kind->fit(fresh);
    return fresh;
}

part *part_list_add(part_list *self, const char *name, const char *spec, crtmcu_error *error)
{
    char kind_name[LONGEST_SETTING + 1];
    size_t length = strcspn(spec, ",");
    snprintf(kind_name, sizeof kind_name, "%.*s", (int)length, spec);
    settings given = {.chip = self->chip, .host = self->host};
    const part_kind *kind = find_kind(kind_name, &given, error);
    part *fresh = NULL;
    if (kind && settings_parse(&given, spec + length + (spec[length] == ','), error))
        fresh = fit(self, name, kind, kind_name, &given, error);
    settings_free(&given);
    return fresh;
}

part *part_list_add_typed(part_list *self, const char *name, const char *kind,
                          const crtmcu_setting *list, size_t count, crtmcu_error *error)
{
    settings given = {.chip = self->chip, .host = self->host};
    const part_kind *found = find_kind(kind, &given, error);
    part *fresh = NULL;
    if (found && settings_from_list(&given, list, count, error))
        fresh = fit(self, name, found, kind, &given, error);
    settings_free(&given);
    return fresh;
}

part *part_list_add_users(part_list *self, const char *name, const part_kind *kind,
                          const char *text, crtmcu_error *error)
{
    settings given = {.chip = self->chip, .host = self->host, .kind = kind->name};
    part *fresh =
        settings_parse(&given, text, error) ? fit(self, name, kind, "", &given, error) : NULL;
    settings_free(&given);
    return fresh;
}

static crtmcu_custom *custom_at(const part_list *self, size_t index)
{
    return self->parts[index]->kind == &custom_kind ? (crtmcu_custom *)self->parts[index] : NULL;
}

const char *part_list_fault(const part_list *self)
{
    for (size_t i = 0; i < self->count; i++)
        if (custom_at(self, i) && custom_fault(custom_at(self, i)))
            return custom_fault(custom_at(self, i));
    return NULL;
}

bool part_list_blame_callback(part_list *self, const char *message)
{
    for (size_t i = 0; i < self->count; i++) {
        if (custom_at(self, i) && custom_is_in_callback(custom_at(self, i))) {
            custom_fail(custom_at(self, i), message);
            return true;
        }
    }
    return false;
}

void part_list_supply_changed(part_list *self)
{
    for (size_t i = 0; i < self->count; i++)
        if (self->parts[i]->kind->supply_changed)
            self->parts[i]->kind->supply_changed(self->parts[i]);
}

void part_list_free(part_list *self)
{
    for (size_t i = 0; i < self->count; i++)
        free_part(self->parts[i]);
}
