/* Running COMMAND with monitors as its I2C buses, for exec and serve. All print their own errors.
 */
#ifndef APP_EXEC_SESSION_H
#define APP_EXEC_SESSION_H

#include "exec/seccomp/supervisor.h"
#include "exec/subreaper.h"
#include "exec/testbed.h"

typedef struct session {
    unsigned buses[MAX_MONITORS];
    subreaper subreaper; /* for subreaper_wait() */

    client job;
    host_buses host;
    const char *obstacle; /* why the filter cannot be used, or NULL */
    testbed bed;
    bool has_testbed;
    supervisor supervisor;
    bool has_supervisor;
} session;

/*
 * Chooses the bus numbers. Call it before making any thread or file, which COMMAND is not to
 * inherit. After false, there is nothing to close.
 */
bool session_open(session *self, char **command, size_t monitor_count);
void session_close(session *self);

/* Starts the clocks of the booted monitors, and COMMAND. Stop it whatever this returns. */
bool session_start(session *self, monitor *monitors);
void session_stop(session *self, monitor *monitors);

#endif
