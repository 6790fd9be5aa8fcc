/* The reference firmware that is built into the command. */
#ifndef APP_REFERENCE_H
#define APP_REFERENCE_H

#include "embedded.h"

#include <crtmcu/crtmcu.h>

/* NULL if there is none of that name. */
const embedded_firmware *find_embedded(const char *name);

/* Both print their own errors. */
bool reference_load(crtmcu *machine);
bool reference_set_edid(crtmcu *machine, const char *path);

/* Prints the mode that the firmware has found, from its variables. */
void reference_print_mode(crtmcu *machine);

#endif
