/* The host's own I2C buses, from the names in /dev and /sys. None is ever opened. */
#ifndef APP_EXEC_HOST_BUSES_H
#define APP_EXEC_HOST_BUSES_H

#include <stdbool.h>
#include <stddef.h>

typedef struct host_buses {
    unsigned *numbers; /* in no order, and with repeats */
    size_t count;
} host_buses;

/* Free the buses whatever they return. */
bool host_buses_find(host_buses *self);

/* Gives the lowest `count` numbers that no bus of the host has. */
bool host_buses_avoid(const host_buses *self, unsigned *buses, size_t count);

void host_buses_free(host_buses *self);

#endif
