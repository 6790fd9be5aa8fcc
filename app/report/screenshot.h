/* --screenshot. */
#ifndef APP_REPORT_SCREENSHOT_H
#define APP_REPORT_SCREENSHOT_H

#include "setup/options.h"

#include <crtmcu/crtmcu.h>

typedef struct screenshot screenshot;

/* Before the run. *self stays NULL if nothing is asked for, and after an error. */
bool screenshot_open(screenshot **self, crtmcu *machine, const options *given, app_error *error);

/* After it. Both take NULL, and free the rest. */
bool screenshot_commit(screenshot *self, crtmcu *machine, app_error *error);
void screenshot_discard(screenshot *self);

#endif
