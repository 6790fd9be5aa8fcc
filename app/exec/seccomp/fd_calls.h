/* The trapped calls that take a descriptor. */
#ifndef APP_EXEC_SECCOMP_FD_CALLS_H
#define APP_EXEC_SECCOMP_FD_CALLS_H

#include "exec/seccomp/supervisor.h"

/* Returns a result for call_reply(). */
long handle_fd_call(supervisor *self, const call *request);

#endif
