/*
 * Serves /dev/i2c-N to the processes under the seccomp filter. One thread receives their calls and
 * answers all that cannot block. Each bus has another thread for its transfers, so that a long
 * transfer or a paused machine holds up no other call.
 */
#ifndef APP_EXEC_SECCOMP_SUPERVISOR_H
#define APP_EXEC_SECCOMP_SUPERVISOR_H

#include "exec/i2c_dev.h"
#include "exec/seccomp/call.h"
#include "exec/seccomp/tracer.h"
#include "live/arguments.h"

#include <sys/stat.h>

typedef struct served_bus {
    monitor *monitor;
    int node;
    struct stat node_status;
    int queue[2]; /* a pipe of queued_transfer */
    pthread_t worker;
} served_bus;

/* What the kernel would keep for one open() of a bus, or of /dev. */
typedef struct open_file {
    served_bus *bus; /* NULL for /dev */
    ino_t inode;     /* of the file that the client's descriptor really refers to */
    int flags;       /* as given to open() */
    i2c_file i2c;
    uint32_t next_entry; /* in the listing of /dev */
} open_file;

typedef struct supervisor {
    const char *root; /* the testbed's */
    tracer_link tracer;
    bool has_warned; /* of a process that cannot be traced */
    served_bus buses[MAX_MONITORS];
    size_t bus_count;
    struct stat dev_status; /* of /dev */
    dev_t sys_device, proc_device;

    /* No notice comes when a file's last descriptor is closed, so these stay until the end. */
    open_file *files;
    size_t file_count, file_capacity;

    int listener;
    int stop_event;
    pthread_t receiver;
    bool is_receiving;
} supervisor;

/* Takes over `listener`. `nodes` has one for each monitor. Stop it whatever this returns. */
bool supervisor_start(supervisor *self, int listener, tracer_link link, const char *root,
                      monitor *monitors, const int *nodes, size_t count);

/* Unplug the monitors first, so that no transfer is left waiting. */
void supervisor_stop(supervisor *self);

#endif
