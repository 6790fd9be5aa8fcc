/*
 * The file that a client's descriptor of /dev/i2c-N really refers to. It is an empty memfd, sealed
 * against writes and opened write-only, so a read or write that is not intercepted fails and never
 * gives wrong data. All opens of a bus share it, so flock() works between clients.
 */
#ifndef APP_EXEC_NODE_H
#define APP_EXEC_NODE_H

#include <fcntl.h>

#define NODE_NAME "crtmcu-i2c"

enum { NODE_SEALS = F_SEAL_SEAL | F_SEAL_SHRINK | F_SEAL_GROW | F_SEAL_WRITE, I2C_MAJOR = 89 };

/* Returns a descriptor, or -1 with errno set. */
int node_create(void);

#endif
