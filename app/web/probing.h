/* A pin's state and a part's settings, in the forms that the page's views need. */
#ifndef APP_WEB_PROBING_H
#define APP_WEB_PROBING_H

#include <crtmcu/probe.h>

/* Zeroed but for its size if the chip has no such pin. */
crtmcu_probe probe_of(crtmcu *machine, const char *pin);

/* The first of a kind such as "eeprom", or NULL. */
const crtmcu_part *first_part(const crtmcu *machine, const char *kind);

typedef struct part_setting {
    char name[32];
    char value[32];
} part_setting;

/* Each NAME=VALUE of a spec in turn. It moves *spec on, and gives false after the last. */
bool next_setting(const char **spec, part_setting *setting);

/* Empty if the part lacks it. */
part_setting setting_of(const crtmcu *machine, const char *part, const char *name);

#endif
