/* Where a client's path leads, in a file system that has our buses in place of the host's. */
#ifndef APP_EXEC_SECCOMP_PATHS_H
#define APP_EXEC_SECCOMP_PATHS_H

#include "exec/seccomp/supervisor.h"

typedef enum place_kind {
    PLACE_ORDINARY, /* The kernel can handle the call, whether or not the file exists. */
    PLACE_BUS,
    PLACE_DEV,      /* /dev itself */
    PLACE_TESTBED,  /* a part of /sys or /proc that the testbed replaces */
    PLACE_HOST_BUS, /* a node of a real bus, under a name of the user's own */
    PLACE_ERROR
} place_kind;

typedef struct place {
    place_kind kind;
    served_bus *bus;     /* for PLACE_BUS */
    int error;           /* for PLACE_ERROR */
    char path[PATH_MAX]; /* for PLACE_TESTBED */
} place;

/* A relative `path` starts from the client's descriptor `base`, which may be AT_FDCWD. */
void path_resolve(supervisor *self, const call *request, int base, const char *path,
                  bool follows_last, place *found);

#endif
