/* The reference firmware that is built into the command. */
#ifndef APP_SETUP_REFERENCE_H
#define APP_SETUP_REFERENCE_H

#include "common/error.h"

#include <crtmcu/crtmcu.h>

bool reference_load(crtmcu *machine, bool with_quirks, app_error *error);
bool reference_load_edid(crtmcu *machine, const char *path, app_error *error);
bool reference_set_edid(crtmcu *machine, const uint8_t *edid, size_t size, app_error *error);

/* Loads its symbols and lines, if it is what the ROM holds, as it may be after a snapshot. */
bool reference_load_lines(crtmcu *machine, app_error *error);

/* Prints the mode that the firmware has found, from its variables. */
void reference_print_mode(crtmcu *machine);

#endif
