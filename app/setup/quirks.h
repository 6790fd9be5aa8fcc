/* --quirk: faults of real monitors, which a build of the reference firmware can be told to have. */
#ifndef APP_SETUP_QUIRKS_H
#define APP_SETUP_QUIRKS_H

#include "common/error.h"

#include <crtmcu/crtmcu.h>

/* `names` has commas between. That build must be loaded. */
bool set_quirks(crtmcu *machine, const char *names, app_error *error);

#endif
