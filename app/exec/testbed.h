/* The temporary folder that clients see in place of /sys and over /dev and /proc. */
#ifndef APP_EXEC_TESTBED_H
#define APP_EXEC_TESTBED_H

#include "exec/client.h"
#include "exec/host_buses.h"
#include "exec/mock_library.h"
#include "live/arguments.h"
#include "live/monitor.h"

typedef struct testbed {
    UMockdevTestbed *bed;
    testbed_paths paths;
    int nodes[MAX_MONITORS]; /* of node.h */
    size_t node_count;
    int shim; /* a memfd, or -1 where the shim is a file in the folder */
    /* These are the buses that umockdev serves, which it does only without the filter. */
    struct {
        char node[24];
        UMockdevIoctlBase *handler;
    } buses[MAX_MONITORS];
    size_t count;
} testbed;

/* Close the testbed whatever it returns. */
bool testbed_open(testbed *self, const client *job, const host_buses *host, monitor *monitors);
void testbed_close(testbed *self);

#endif
