/* --reading: the user's choices among the named readings of a datasheet. */
#ifndef APP_SETUP_READINGS_H
#define APP_SETUP_READINGS_H

#include "setup/options.h"

#include <crtmcu/readings.h>

/* What to do with the id of a reading that only another family has. */
typedef enum foreign_readings { REFUSE_FOREIGN, SKIP_FOREIGN } foreign_readings;

/* `list` is ID=CHOICE, or several with commas between. A later one overrides an earlier one. */
bool set_readings(crtmcu *machine, const char *list, foreign_readings foreign, app_error *error);

/* Applies each --reading in turn. */
bool set_given_readings(crtmcu *machine, const options *given, foreign_readings foreign,
                        app_error *error);

/* For options that may serve several chips: each --reading must suit at least one. */
bool check_given_readings(const options *given, app_error *error);

/* Whether such a list decides the reading, be it by release=... or mix=.... */
bool list_sets_reading(const char *list, const char *id);

/* The first variant of each family, from index 0 until NULL. */
const crtmcu_chip *family_at(size_t index);

#endif
