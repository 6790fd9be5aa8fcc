/* Any file of the right size loads as a raw image, so its reset vector must show that it is one. */
#ifndef APP_SETUP_RESET_VECTOR_H
#define APP_SETUP_RESET_VECTOR_H

#include "setup/options.h"

#include <crtmcu/crtmcu.h>

/*
 * Refuses an image whose reset vector points at no code. If `only_warns` is set, or --load-at has
 * placed the image, it warns. With --start or --load the vector is not used, and may be anything.
 */
bool check_reset_vector(crtmcu *machine, const options *given, bool only_warns, app_error *error);

/* This only warns, for the debugger and scenarios, in which the user can set the program counter.
 */
void warn_of_reset_vector(crtmcu *machine, const options *given);

#endif
