/* From options to a machine that is ready to run. All here print their own errors. */
#ifndef APP_SETUP_H
#define APP_SETUP_H

#include "options.h"

#include <crtmcu/crtmcu.h>

typedef struct setup {
    crtmcu *machine;
    crtmcu_time duration;
} setup;

/* All of the steps below. Free the machine whatever it returns. */
bool set_up(setup *self, const options *given);

/* With its boot ROM. Free the machine whatever it returns. */
bool make_machine(crtmcu **machine, const options *given);

/* For `path` in load_boot_rom(): the project's own. */
#define BUILT_IN "builtin"
bool load_boot_rom(crtmcu *machine, const char *path);
bool load_image_file(crtmcu *machine, const char *path, int32_t load_at);
bool load_given_image(crtmcu *machine, const options *given);
bool apply_inputs(crtmcu *machine, const options *given);

/* Prints "--OPTION VALUE: " and the error, and returns false. */
bool refuse_option(option_id id, const char *value, const crtmcu_error *error);

#endif
