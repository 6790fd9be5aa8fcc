/* --code-log: the file of what an image has run, which each run adds to. */
#ifndef APP_SETUP_CODE_LOG_H
#define APP_SETUP_CODE_LOG_H

#include "setup/options.h"

#include <crtmcu/dump.h>

/* Reads the log and watches the machine. Without the option, *log is NULL. Free it in any case. */
bool code_log_open(crtmcu_code_log **log, crtmcu *machine, const options *given, app_error *error);

/* Adds a file, which must exist. */
bool code_log_add_file(crtmcu_code_log *log, const char *path, app_error *error);

/* Replaces the file, and keeps what other runs have added to it meanwhile. `log` may be NULL. */
bool code_log_commit(crtmcu_code_log *log, const options *given, app_error *error);

#endif
