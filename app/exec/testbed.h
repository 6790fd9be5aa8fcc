/* The temporary folder that clients see in place of /sys and over /dev and /proc. */
#ifndef APP_EXEC_TESTBED_H
#define APP_EXEC_TESTBED_H

#include "exec/host_buses.h"
#include "exec/mock_library.h"
#include "live/arguments.h"
#include "live/monitor.h"

typedef struct testbed {
    UMockdevTestbed *bed;
    char *root;
    struct {
        char node[24];
        UMockdevIoctlBase *handler;
    } buses[MAX_MONITORS];
    size_t count;
} testbed;

/* Close the testbed whatever it returns. */
bool testbed_open(testbed *self, const host_buses *host, monitor *monitors, size_t count);
void testbed_close(testbed *self);

#endif
