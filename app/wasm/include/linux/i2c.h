/* The live monitor names a client's messages in Linux's terms. The page has no such clients. */
#ifndef APP_WASM_LINUX_I2C_H
#define APP_WASM_LINUX_I2C_H

#include <stdint.h>

enum { I2C_M_RD = 1, I2C_RDWR_IOCTL_MAX_MSGS = 42 };

struct i2c_msg {
    uint16_t addr;
    uint16_t flags;
    uint16_t len;
    uint8_t *buf;
};

#endif
