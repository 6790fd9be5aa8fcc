/* The calls on /dev/i2c-N, with the limits and errno values of Linux's i2c-dev. */
#ifndef APP_EXEC_I2C_DEV_H
#define APP_EXEC_I2C_DEV_H

#include "live/monitor.h"

#include <linux/i2c-dev.h>

enum { I2C_DEV_MAX_MESSAGE = 8192, I2C_DEV_MAX_COPIES = I2C_RDWR_IOCTL_MAX_MSGS + 2 };

/* The settings of one open file. It begins zeroed. */
typedef struct i2c_file {
    uint16_t address;
    bool is_ten_bit;
    bool has_pec;
} i2c_file;

typedef struct client_memory {
    /*
     * Copies `size` bytes from the client's address that is stored at `pointer`, which is the
     * ioctl's argument or lies in an earlier copy. An output goes back to the client when the call
     * succeeds. Returns NULL if the address is bad. One ioctl makes up to I2C_DEV_MAX_COPIES.
     */
    void *(*follow)(struct client_memory *self, const void *pointer, size_t size, bool is_output);
} client_memory;

/* Both return the call's value or a negative errno. The second is read() or write(). */
long i2c_dev_ioctl(monitor *target, i2c_file *file, unsigned request, const unsigned long *argument,
                   client_memory *memory);
long i2c_dev_transfer(monitor *target, const i2c_file *file, bool reads, void *bytes, size_t size);

#endif
