#include "web/probing.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

crtmcu_probe probe_of(crtmcu *machine, const char *pin)
{
    crtmcu_probe probe = {.size = sizeof probe};
    crtmcu_probe_pin(machine, pin, &probe, NULL);
    return probe;
}

const crtmcu_part *first_part(const crtmcu *machine, const char *kind)
{
    const crtmcu_part *part = NULL;
    for (size_t i = 0; (part = crtmcu_part_at(machine, i)); i++)
        if (strcmp(part->kind, kind) == 0)
            break;
    return part;
}

bool next_setting(const char **spec, part_setting *setting)
{
    while (*spec && **spec) {
        const char *word = *spec;
        int length = (int)strcspn(word, ",");
        int name_length = (int)strcspn(word, "=,");
        *spec += length + (word[length] == ',');
        if (name_length == length)
            continue;
        snprintf(setting->name, sizeof setting->name, "%.*s", name_length, word);
        snprintf(setting->value, sizeof setting->value, "%.*s", length - name_length - 1,
                 word + name_length + 1);
        return true;
    }
    return false;
}

part_setting setting_of(const crtmcu *machine, const char *part, const char *name)
{
    part_setting each;
    for (const char *spec = crtmcu_part_spec(machine, part); next_setting(&spec, &each);)
        if (strcasecmp(each.name, name) == 0)
            return each;
    return (part_setting){0};
}
