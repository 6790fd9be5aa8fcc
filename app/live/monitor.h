/*
 * A machine that keeps pace with the wall clock, for exec and serve. Nothing else runs it.
 * umockdev's thread makes the clients' transfers, and the main thread does all else. Those here
 * that take no `error` print their own.
 */
#ifndef APP_LIVE_MONITOR_H
#define APP_LIVE_MONITOR_H

#include "live/mistakes.h"
#include "report/traces.h"
#include "setup/setup.h"

#include <crtmcu/debug.h>
#include <pthread.h>
#include <stdatomic.h>

typedef struct monitor {
    unsigned bus;
    const options *given;
    output_file *log;
    atomic_bool is_unplugged;

    pthread_mutex_t lock; /* for all below */
    pthread_cond_t changed;
    setup ready;
    traces files;
    mistakes mistakes;
    int64_t epoch_ns; /* the wall clock's reading that stands for time 0 */
    bool has_stopped; /* the firmware or the board failed */

    crtmcu_debugger *debugger; /* if NULL, it never pauses */
    bool is_paused;
    char halt[512]; /* why it has paused or stopped */

    bool has_client; /* whose transfer is the machine's last */
    crtmcu_time client_ended;
    crtmcu_time rewound_to; /* the earliest time since that transfer began; -1 in a new machine */
} monitor;

/* ---- These take the lock themselves. ---- */

/* Free the monitor whatever this returns. */
bool monitor_open(monitor *self, const options *given, unsigned bus, output_file *log,
                  app_error *error);
void monitor_free(monitor *self);

/* Gives the firmware time to get ready for a client. */
bool monitor_boot(monitor *self);
void monitor_start_clock(monitor *self);

/* Runs a little towards the wall clock, so that the next transfer has less to wait for. */
void monitor_keep_pace(monitor *self);

/* Cuts short a transfer that nobody waits for any more, and refuses any others. */
void monitor_unplug(monitor *self);

/*
 * Lets the firmware act on the last command, writes the files and the shared log, and prints
 * mistakes and findings. From COMMAND's status, it gives crtmcu's.
 */
int monitors_finish(monitor *monitors, size_t count, bool is_strict, int status);

/* ---- These are for the holder of the lock. ---- */

bool monitor_is_running(const monitor *self);
void monitor_run_for(monitor *self, crtmcu_time time);
void monitor_catch_up(monitor *self);

/* After running as fast as it can. */
void monitor_settle_clock(monitor *self);

/* Lets go of the lock until a paused machine may have moved. False if it never will. */
bool monitor_await_change(monitor *self);

/* It happens now. */
bool monitor_input(monitor *self, const char *assignment, crtmcu_error *error);

/* Those that have ended, unless a client still waits for one. */
void monitor_forget_transfers(monitor *self);

/* From then on it runs under a debugger. With `other`, that machine takes the old one's place. */
bool monitor_debug(monitor *self, const setup *other, app_error *error);

/* A long move forwards goes on in real time. */
void monitor_move(monitor *self, crtmcu_move move, bool backwards);
void monitor_pause(monitor *self, const char *why);

#endif
