/* Reading a monitor from a bug report: the files that --clone takes. docs/clone.md lists them. */
#ifndef FORMAT_CLONE_REPORT_H
#define FORMAT_CLONE_REPORT_H

#include "format/monitor_profile.h"

/* Adds what the file says to the profile, which stays as it was after an error. */
bool profile_read_file(struct monitor_profile *self, const source *file, crtmcu_error *error);

#endif
