/* SMBus calls as I2C messages, as the kernel makes them for an adapter that knows only I2C. */
#ifndef APP_EXEC_SMBUS_H
#define APP_EXEC_SMBUS_H

#include "live/monitor.h"

typedef struct smbus_call {
    uint16_t address;
    bool reads;
    bool has_pec;
    uint8_t command;
    uint32_t protocol; /* I2C_SMBUS_QUICK and so on */
    union i2c_smbus_data data;
} smbus_call;

/* 0 or a negative errno. What was read is in the call's data. */
int smbus_transfer(monitor *target, smbus_call *call);

#endif
