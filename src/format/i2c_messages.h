/* An I2C transfer in the syntax of i2ctransfer(8): "w1@0x50 0 r128". */
#ifndef FORMAT_I2C_MESSAGES_H
#define FORMAT_I2C_MESSAGES_H

#include "sim/error.h"

/* As in Linux. */
enum { I2C_MAX_MESSAGES = 42, I2C_LONGEST_MESSAGE = 65535 };

typedef struct i2c_message {
    uint8_t address; /* seven bits */
    bool is_read;
    size_t length;
    uint8_t *data; /* of a write */
} i2c_message;

typedef struct i2c_messages {
    i2c_message *list;
    size_t count;
} i2c_messages;

/* After an error there is nothing to free. */
bool i2c_messages_parse(const char *text, i2c_messages *messages, crtmcu_error *error);
void i2c_messages_free(i2c_messages *messages);

#endif
