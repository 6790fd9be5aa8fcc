/* The calls on /dev/i2c-N, with the limits and errno values of Linux's i2c-dev. */
#ifndef APP_EXEC_I2C_DEV_H
#define APP_EXEC_I2C_DEV_H

#include "exec/mock_library.h"
#include "live/monitor.h"

/* For the caller to attach, and to unref. */
UMockdevIoctlBase *i2c_dev_new(monitor *target);

#endif
