/* The I2C adapter at the computer's end of a monitor's cable. */
#ifndef APP_LIVE_ADAPTER_H
#define APP_LIVE_ADAPTER_H

#include "live/monitor.h"

/*
 * For clients: as the kernel's i2c_transfer(), but gives 0 or a negative errno. It takes the lock,
 * and waits while the machine is paused.
 */
int adapter_transfer(monitor *self, const struct i2c_msg *messages, size_t count);

/*
 * For the holder of the lock, once the monitor has a debugger. The transfer is unfinished if the
 * machine halts, and lasts until the lock is let go. NULL if the messages are refused.
 */
const crtmcu_transfer *adapter_own_transfer(monitor *self, const crtmcu_i2c_message *messages,
                                            size_t count, crtmcu_error *error);

/* Whether a client has used the bus so lately that it may be in the middle of a command. */
bool adapter_is_in_use(const monitor *self);

#endif
