#include "web/probing.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

crtmcu_probe probe_of(crtmcu *machine, const char *pin)
{
    crtmcu_probe probe = {.size = sizeof probe};
    crtmcu_probe_pin(machine, pin, &probe, NULL);
    return probe;
}

pulse_rate pulse_rate_of(const crtmcu_probe *pin, crtmcu_time now, crtmcu_time timeout)
{
    const crtmcu_time *times = pin->edge_times;
    if (pin->edges < CRTMCU_EDGES_KEPT || now - times[0] > timeout)
        return (pulse_rate){0};
    double a = (double)(times[0] - times[2]);
    double b = (double)(times[1] - times[3]);
    double c = (double)(times[2] - times[4]);
    double min = fmin(a, fmin(b, c));
    double max = fmax(a, fmax(b, c));
    double middle = a + b + c - min - max;
    if (middle <= 0 || middle > 2 * (double)timeout)
        return (pulse_rate){0};
    return (pulse_rate){CRTMCU_SECOND / middle, max - min < middle / 100};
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
