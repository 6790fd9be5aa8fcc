/* Becoming COMMAND, inside the testbed. */
#ifndef APP_EXEC_CLIENT_H
#define APP_EXEC_CLIENT_H

#include <stdbool.h>
#include <stddef.h>

/* This variable tells COMMAND how the device is served. Given to crtmcu, it can ask for umockdev.
 */
#define METHOD_VARIABLE "CRTMCU_DEVICE"
#define METHOD_SECCOMP "seccomp"
#define METHOD_UMOCKDEV "umockdev"

/* As in the shell. */
enum { STATUS_CANNOT_RUN = 126, STATUS_NOT_FOUND = 127, STATUS_SIGNALLED = 128 };

typedef struct client {
    char **command;
    const unsigned *buses;
    size_t bus_count;
    bool has_filter;
} client;

typedef struct testbed_paths {
    char root[128];
    bool has_programs; /* in its folder "bin", which goes first in PATH */
    char preload[256]; /* what is added to LD_PRELOAD */
} testbed_paths;

/* The filter's listener goes to crtmcu through `channel`, and a byte in return starts COMMAND. */
_Noreturn void client_exec(const client *self, const testbed_paths *paths, int channel);

#endif
