/*
 * A part's settings. They come as typed values, or as text such as "scl=P14,sda=P15", whose values
 * are parsed when the part asks for them. A setting that the part does not take is an error.
 */
#ifndef BOARD_PARTS_SETTINGS_H
#define BOARD_PARTS_SETTINGS_H

#include "board/pin.h"

enum { MAX_SETTINGS = 20, LONGEST_SETTING = 31 };

typedef struct setting {
    char name[LONGEST_SETTING + 1];
    const char *value; /* as text, whatever its type */
    crtmcu_setting_type type;
    int64_t number; /* a number, a time or a pin's index */
    bool taken;
} setting;

typedef struct settings {
    chip *chip;
    struct ddc_host *host; /* NULL if the board has no connector */
    const char *kind;      /* such as "24c02" */
    setting list[MAX_SETTINGS];
    int count;
    char *text; /* all of the list in its text form, which snapshots keep */
    char *values;
} settings;

/* Call settings_free() whatever these two return. */
bool settings_parse(settings *self, const char *text, crtmcu_error *error);
bool settings_from_list(settings *self, const crtmcu_setting *list, size_t count,
                        crtmcu_error *error);
void settings_free(settings *self);

bool settings_are_all_taken(const settings *self, crtmcu_error *error);

/* Gives the value as text, which lasts only while the part is configured; NULL if not given. */
const char *settings_take(settings *self, const char *name);

/* The setting is required. DDC_SCL and DDC_SDA name the connector's lines, wherever they are. */
bool settings_pin(settings *self, const char *name, net **pin, crtmcu_error *error);

/* These leave *value alone if the setting was not given. */
bool settings_number(settings *self, const char *name, uint32_t min, uint32_t max, uint32_t *value,
                     crtmcu_error *error);
bool settings_time(settings *self, const char *name, sim_time *value, crtmcu_error *error);
bool settings_ohms(settings *self, const char *name, int64_t *value, crtmcu_error *error);
bool settings_flag(settings *self, const char *name, bool *value, crtmcu_error *error);

/* Puts the runs of `initial` into `size` values, which errors call `unit`. The rest stay. */
bool settings_initial(settings *self, uint8_t *values, size_t size, const char *unit,
                      crtmcu_error *error);

/* Reads active=high or active=low. */
bool settings_active_level(settings *self, bool *level, crtmcu_error *error);

#endif
