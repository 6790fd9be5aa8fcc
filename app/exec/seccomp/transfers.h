/* The calls that use a bus's wires, and the thread that makes them in turn. */
#ifndef APP_EXEC_SECCOMP_TRANSFERS_H
#define APP_EXEC_SECCOMP_TRANSFERS_H

#include "exec/seccomp/supervisor.h"

/* After false, errno has the cause and there is nothing to stop. */
bool transfers_start(served_bus *bus);
void transfers_stop(served_bus *bus);

/* Queues a read, a write or an ioctl for the bus's thread, which replies to it. */
long transfers_queue(const open_file *file, const call *request);

/* Makes an ioctl of i2c-dev in the calling thread. */
long transfers_ioctl(monitor *target, i2c_file *file, const call *request);

#endif
