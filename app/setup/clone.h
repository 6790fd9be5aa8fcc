/* --clone and --vcp. */
#ifndef APP_SETUP_CLONE_H
#define APP_SETUP_CLONE_H

#include "setup/options.h"

#include <crtmcu/reference.h>

/*
 * Reads the files in their order, and then the single features. Without either option, *profile
 * stays NULL. The caller frees it, whatever this returns.
 */
bool clone_read_options(crtmcu_monitor_profile **profile, const options *given, app_error *error);

#endif
