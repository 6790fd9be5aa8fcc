/* The trapped calls that take a path. */
#ifndef APP_EXEC_SECCOMP_PATH_CALLS_H
#define APP_EXEC_SECCOMP_PATH_CALLS_H

#include "exec/seccomp/supervisor.h"

/* Returns a result for call_reply(). */
long handle_path_call(supervisor *self, const call *request);

#endif
