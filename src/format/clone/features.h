/* Making a profile's features of its facts, and --vcp's way to state one. */
#ifndef FORMAT_CLONE_FEATURES_H
#define FORMAT_CLONE_FEATURES_H

#include "format/monitor_profile.h"

/* Rewrites `features` from `facts`. What no file gave gets a value that is usual for the code. */
void profile_resolve_features(struct monitor_profile *self);

/* Takes "CODE=VALUE" or "CODE=VALUE/MAXIMUM", or several with commas between them. */
bool profile_set_features(struct monitor_profile *self, const char *text, crtmcu_error *error);

#endif
