/* Running COMMAND with monitors as its I2C buses, for exec and serve. All print their own errors.
 */
#ifndef APP_EXEC_LAUNCHER_H
#define APP_EXEC_LAUNCHER_H

#include "exec/seccomp/supervisor.h"
#include "exec/subreaper.h"
#include "exec/testbed.h"

typedef struct launcher {
    unsigned buses[MAX_MONITORS];
    subreaper subreaper; /* for subreaper_wait() */

    client job;
    host_buses host;
    const char *obstacle; /* why the filter cannot be used, or NULL */
    testbed bed;
    bool has_testbed;
    supervisor supervisor;
    bool has_supervisor;
} launcher;

/*
 * Chooses the bus numbers. Call it before making any thread or file, which COMMAND is not to
 * inherit. After false, there is nothing to close.
 */
bool launcher_open(launcher *self, char **command, size_t monitor_count);
void launcher_close(launcher *self);

/* Starts the clocks of the booted monitors, and COMMAND. Stop it whatever this returns. */
bool launcher_start(launcher *self, monitor *monitors);
void launcher_stop(launcher *self, monitor *monitors);

#endif
