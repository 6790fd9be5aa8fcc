/* The reference firmware that is built into the command. */
#ifndef APP_SETUP_REFERENCE_H
#define APP_SETUP_REFERENCE_H

#include <crtmcu/crtmcu.h>

/* These print their own errors. */
bool reference_load(crtmcu *machine, bool with_quirks);
bool reference_load_edid(crtmcu *machine, const char *path);
bool reference_set_edid(crtmcu *machine, const uint8_t *edid, size_t size);

/* Loads its symbols and lines, if it is what the ROM holds, as it may be after a snapshot. */
bool reference_load_lines(crtmcu *machine);

/* Prints the mode that the firmware has found, from its variables. */
void reference_print_mode(crtmcu *machine);

#endif
