/* --coverage and --profile. All here print their own errors. */
#ifndef APP_ANALYSIS_H
#define APP_ANALYSIS_H

#include "options.h"

#include <crtmcu/crtmcu.h>

typedef struct analysis analysis;

/* Before the run. *self stays NULL if nothing is asked for, and after an error. */
bool analysis_open(analysis **self, crtmcu *machine, const options *given);

/* After it. Both take NULL, and free the rest. */
bool analysis_commit(analysis *self, crtmcu *machine);
void analysis_discard(analysis *self);

#endif
