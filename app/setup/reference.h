/* The reference firmware that is built into the command. */
#ifndef APP_SETUP_REFERENCE_H
#define APP_SETUP_REFERENCE_H

#include "common/error.h"
#include "setup/options.h"

#include <crtmcu/crtmcu.h>

/* Loads the build that the options need, with its symbols, and patches them in. */
bool reference_load(crtmcu *machine, const options *given, app_error *error);

/* For a snapshot: patches in the options' EDID bytes, if there are any. */
bool reference_replace_edid(crtmcu *machine, const options *given, app_error *error);

/* Loads its symbols and lines, if it is what the ROM holds, as it may be after a snapshot. */
bool reference_load_lines(crtmcu *machine, app_error *error);

/* Whether the build that is loaded drives the companion chips, and so has the menu. */
bool reference_has_menu(const crtmcu *machine);

/* Prints the mode that the firmware has found, from its variables. */
void reference_print_mode(crtmcu *machine);

#endif
