/* An I2C transfer in the syntax of i2ctransfer(8): "w1@0x50 0 r128". */
#ifndef FORMAT_I2C_MESSAGES_H
#define FORMAT_I2C_MESSAGES_H

#include "sim/error.h"

#include <crtmcu/board.h>

/* As in Linux. */
enum { I2C_MAX_MESSAGES = 42, I2C_LONGEST_MESSAGE = 65535 };

typedef crtmcu_i2c_message i2c_message;

static inline bool i2c_is_read(const i2c_message *message)
{
    return message->flags & CRTMCU_I2C_READ;
}

/* It owns the list and each message's data. */
typedef struct i2c_messages {
    i2c_message *list;
    size_t count;
} i2c_messages;

/* After an error there is nothing to free. */
bool i2c_messages_parse(const char *text, i2c_messages *messages, crtmcu_error *error);

/* Checks and copies a caller's messages. After an error there is nothing to free. */
bool i2c_messages_copy(const i2c_message *list, size_t count, i2c_messages *messages,
                       crtmcu_error *error);

/* Gives text that i2c_messages_parse() reads, for the caller to free; NULL if memory runs out. */
char *i2c_messages_format(const i2c_messages *messages);
void i2c_messages_free(i2c_messages *messages);

#endif
