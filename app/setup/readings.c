#include "setup/readings.h"

#include <stdio.h>
#include <string.h>

typedef struct assignment {
    char id[128];
    char choice[128];
} assignment;

/* Takes the first item of a list. *list becomes NULL after the last. */
static bool take_assignment(const char **list, assignment *item, app_error *error)
{
    const char *text = *list;
    int length = (int)strcspn(text, ",");
    int id_length = (int)strcspn(text, ",=");
    *list = text[length] ? text + length + 1 : NULL;
    if (id_length == 0 || id_length == length)
        return FAIL(error, "a reading is given as ID=CHOICE (`crtmcu readings` lists them)");
    snprintf(item->id, sizeof item->id, "%.*s", id_length, text);
    snprintf(item->choice, sizeof item->choice, "%.*s", length - id_length - 1,
             text + id_length + 1);
    return true;
}

static bool sets_all(const char *id)
{
    return strcmp(id, "release") == 0 || strcmp(id, "mix") == 0;
}

static bool has_reading(const crtmcu *machine, const char *id)
{
    for (size_t i = 0; crtmcu_reading_at(machine, i); i++)
        if (strcmp(crtmcu_reading_at(machine, i)->id, id) == 0)
            return true;
    return sets_all(id);
}

static bool set_one(crtmcu *machine, const assignment *item, app_error *error)
{
    crtmcu_error cause;
    return crtmcu_set_reading(machine, item->id, item->choice, &cause) ||
           FAIL(error, "%s", cause.message);
}

bool set_readings(crtmcu *machine, const char *list, foreign_readings foreign, app_error *error)
{
    while (list) {
        assignment item;
        if (!take_assignment(&list, &item, error))
            return false;
        if ((foreign == REFUSE_FOREIGN || has_reading(machine, item.id)) &&
            !set_one(machine, &item, error))
            return false;
    }
    return true;
}

bool set_given_readings(crtmcu *machine, const options *given, foreign_readings foreign,
                        app_error *error)
{
    size_t cursor = 0;
    app_error cause;
    for (const char *list; (list = option_next(given, OPTION_READING, &cursor));)
        if (!set_readings(machine, list, foreign, &cause))
            return FAIL(error, "--reading %.80s: %s", list, cause.message);
    return true;
}

const crtmcu_chip *family_at(size_t index)
{
    const char *family = "";
    for (size_t i = 0; crtmcu_chip_at(i); i++) {
        const crtmcu_chip *chip = crtmcu_chip_at(i);
        if (strcmp(chip->family, family) != 0 && index-- == 0)
            return chip;
        family = chip->family;
    }
    return NULL;
}

static bool suits_some_family(const assignment *item, app_error *error)
{
    for (size_t i = 0; family_at(i); i++) {
        crtmcu *machine = crtmcu_new(CRTMCU_OPTIONS(.chip = family_at(i)->name), NULL);
        if (!machine)
            return FAIL(error, "out of memory");
        bool has_it = has_reading(machine, item->id);
        bool is_set = has_it && set_one(machine, item, error);
        crtmcu_free(machine);
        if (has_it)
            return is_set;
    }
    return FAIL(error, "no chip has a reading \"%s\" (`crtmcu readings` lists them)", item->id);
}

bool check_given_readings(const options *given, app_error *error)
{
    size_t cursor = 0;
    for (const char *list; (list = option_next(given, OPTION_READING, &cursor));) {
        assignment item;
        app_error cause;
        for (const char *rest = list; rest;)
            if (!take_assignment(&rest, &item, &cause) || !suits_some_family(&item, &cause))
                return FAIL(error, "--reading %.80s: %s", list, cause.message);
    }
    return true;
}

bool list_sets_reading(const char *list, const char *id)
{
    assignment item;
    while (list && take_assignment(&list, &item, NULL))
        if (sets_all(item.id) || strcmp(item.id, id) == 0)
            return true;
    return false;
}
