/* A part's settings, "scl=P14,sda=P15". Each is taken once, and any that is left over is an error.
 */
#ifndef BOARD_PARTS_SETTINGS_H
#define BOARD_PARTS_SETTINGS_H

#include "chip/chip.h"
#include "sim/error.h"

enum { MAX_SETTINGS = 20, LONGEST_SETTING = 31 };

typedef struct setting {
    char name[LONGEST_SETTING + 1];
    char value[LONGEST_SETTING + 1];
    bool taken;
} setting;

typedef struct settings {
    chip *chip;
    const char *kind; /* as it was typed */
    setting list[MAX_SETTINGS];
    int count;
} settings;

bool settings_parse(settings *self, const char *text, crtmcu_error *error);
bool settings_are_all_taken(const settings *self, crtmcu_error *error);

/* NULL if it was not given. */
const char *settings_take(settings *self, const char *name);

/* Required. */
bool settings_pin(settings *self, const char *name, net **pin, crtmcu_error *error);

/* These leave *value alone if the setting was not given. */
bool settings_number(settings *self, const char *name, uint32_t min, uint32_t max, uint32_t *value,
                     crtmcu_error *error);
bool settings_time(settings *self, const char *name, sim_time *value, crtmcu_error *error);
bool settings_ohms(settings *self, const char *name, int64_t *value, crtmcu_error *error);

#endif
