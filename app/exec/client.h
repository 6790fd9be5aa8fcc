/* Becoming COMMAND, inside the testbed. */
#ifndef APP_EXEC_CLIENT_H
#define APP_EXEC_CLIENT_H

#include <stddef.h>

/* As in the shell. */
enum { STATUS_CANNOT_RUN = 126, STATUS_NOT_FOUND = 127, STATUS_SIGNALLED = 128 };

typedef struct client {
    char **command;
    const unsigned *buses;
    size_t bus_count;
} client;

_Noreturn void client_exec(const client *self, const char *root);

#endif
