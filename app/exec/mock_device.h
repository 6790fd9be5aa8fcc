/* Serves /dev/i2c-N through umockdev's preloaded library, where there is no seccomp filter. */
#ifndef APP_EXEC_MOCK_DEVICE_H
#define APP_EXEC_MOCK_DEVICE_H

#include "exec/mock_library.h"
#include "live/monitor.h"

/* The caller attaches the handler, and unrefs it. */
UMockdevIoctlBase *mock_device_new(monitor *target);

#endif
