/* What the page makes of a pin's last edges and of a part's settings. */
#ifndef APP_WEB_PROBING_H
#define APP_WEB_PROBING_H

#include <crtmcu/probe.h>

/* Zeroed but for its size if the chip has no such pin. */
crtmcu_probe probe_of(crtmcu *machine, const char *pin);

typedef struct pulse_rate {
    double hz;      /* 0 without pulses */
    bool is_steady; /* false where the last periods differ, as around composite Vsync */
} pulse_rate;

/* Pulses count as stopped after `timeout` without an edge. */
pulse_rate pulse_rate_of(const crtmcu_probe *pin, crtmcu_time now, crtmcu_time timeout);

typedef struct part_setting {
    char name[32];
    char value[32];
} part_setting;

/* Each NAME=VALUE of a spec in turn. It moves *spec on, and gives false after the last. */
bool next_setting(const char **spec, part_setting *setting);

/* Empty if the part lacks it. */
part_setting setting_of(const crtmcu *machine, const char *part, const char *name);

#endif
