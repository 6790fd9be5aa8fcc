/* From options to a machine that is ready to run. */
#ifndef APP_SETUP_H
#define APP_SETUP_H

#include "options.h"

#include <crtmcu/crtmcu.h>

typedef struct setup {
    crtmcu *machine;
    crtmcu_time duration;
} setup;

/* Prints its own errors. Free the machine whatever it returns. */
bool set_up(setup *self, const options *given);

/* Prints "--OPTION VALUE: " and the error, and returns false. */
bool refuse_option(option_id id, const char *value, const crtmcu_error *error);

#endif
