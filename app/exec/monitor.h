/*
 * A machine that keeps pace with the wall clock, behind an I2C adapter. umockdev's thread makes
 * the transfers, and the main thread does all else. All here print their own errors.
 */
#ifndef APP_EXEC_MONITOR_H
#define APP_EXEC_MONITOR_H

#include "exec/mistakes.h"
#include "setup.h"
#include "traces.h"

#include <pthread.h>
#include <stdatomic.h>

typedef struct monitor {
    unsigned bus;
    const options *given;
    output_file *log;
    atomic_bool is_unplugged;

    pthread_mutex_t lock; /* for all below */
    setup ready;
    traces files;
    mistakes mistakes;
    int64_t epoch_ns; /* the wall clock's reading that stands for time 0 */
    bool has_stopped; /* for good: the firmware or the board failed */
} monitor;

/* Also boots the firmware. Free the monitor whatever this returns. */
bool monitor_open(monitor *self, const options *given, unsigned bus, output_file *log);
void monitor_free(monitor *self);

void monitor_start_clock(monitor *self);

/* Runs a little towards the wall clock, so that the next transfer has less to wait for. */
void monitor_keep_pace(monitor *self);

/* As the kernel's i2c_transfer(), but gives 0 or a negative errno. */
int monitor_transfer(monitor *self, const struct i2c_msg *messages, size_t count);

/* Cuts short a transfer that nobody waits for any more, and refuses any others. */
void monitor_unplug(monitor *self);

/* Lets the firmware act on the last command, and writes the files. */
bool monitor_finish(monitor *self);

#endif
