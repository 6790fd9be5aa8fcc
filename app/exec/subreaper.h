/*
 * A process between crtmcu and COMMAND, which adopts COMMAND's orphans and ends them when COMMAND
 * ends. Being apart, it has no children but those, and it can clear up even after SIGKILL to
 * crtmcu. It is also the tracer of seccomp/tracer.h.
 */
#ifndef APP_EXEC_SUBREAPER_H
#define APP_EXEC_SUBREAPER_H

#include "exec/client.h"

#include <signal.h>
#include <stdbool.h>
#include <sys/types.h>

typedef struct subreaper {
    pid_t pid;   /* 0 once it has ended */
    int channel; /* a socket to it and then to COMMAND; -1 once that is closed */
    int answers; /* the tracer's */
    sigset_t signals;
    int early_signal; /* one that came before COMMAND, which then never started */
    bool was_stopped; /* by a signal to crtmcu, or by Ctrl-C */
} subreaper;

/* Ctrl-C and the like, and SIGCHLD, for sigtimedwait(). `original_mask` may be NULL. */
void block_stop_signals(sigset_t *signals, sigset_t *original_mask);

/*
 * Call it before making any thread or file, which COMMAND is not to inherit. From then on, Ctrl-C
 * and the like wait for subreaper_wait(). Prints its own errors. Close it whatever this returns.
 */
bool subreaper_open(subreaper *self, const client *job);
void subreaper_close(subreaper *self);

/* After false, close the channel, and subreaper_wait() soon reports the end. */
bool subreaper_start_command(subreaper *self, const testbed_paths *paths);
void subreaper_close_channel(subreaper *self);

/* Waits less than a second, and passes on signals. True once COMMAND has ended, with its status. */
bool subreaper_wait(subreaper *self, long milliseconds, int *status);

#endif
