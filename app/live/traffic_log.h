/* --log: a line for each message, with its meaning. */
#ifndef APP_LIVE_TRAFFIC_LOG_H
#define APP_LIVE_TRAFFIC_LOG_H

#include "common/files.h"

#include <crtmcu/crtmcu.h>
#include <linux/i2c.h>

/* Does nothing unless the file is open. */
void log_transfer(output_file *log, unsigned bus, const struct i2c_msg *messages, size_t count,
                  const crtmcu_transfer *transfer);

#endif
