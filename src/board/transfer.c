#include "board/transfer.h"

#include "format/quantity.h"

#include <stdlib.h>
#include <string.h>

static transfer *allocate(const char *text, size_t wanted, size_t spare, crtmcu_error *error)
{
    transfer *self = calloc(1, sizeof *self + wanted + spare + strlen(text) + 1);
    if (!self) {
        error_set(error, "out of memory");
        return NULL;
    }
    self->text = memcpy(self->read + wanted + spare, text, strlen(text) + 1);
    self->wanted = wanted;
    self->result.read = self->read;
    return self;
}

transfer *transfer_new_i2c(const char *text, crtmcu_error *error)
{
    i2c_messages messages;
    if (!i2c_messages_parse(text, &messages, error))
        return NULL;
    size_t wanted = 0;
    for (size_t i = 0; i < messages.count; i++)
        wanted += messages.list[i].is_read ? messages.list[i].length : 0;
    transfer *self = allocate(text, wanted, 0, error);
    if (self)
        self->messages = messages;
    else
        i2c_messages_free(&messages);
    return self;
}

transfer *transfer_new_ddc1(const char *text, crtmcu_error *error)
{
    const char *end = text;
    uint32_t wanted = 0;
    if (!take_integer(&end, &wanted) || *end || wanted < 1 || wanted > I2C_LONGEST_MESSAGE) {
        error_set(error, "\"%s\" is not a number of bytes from 1 to %d", text, I2C_LONGEST_MESSAGE);
        return NULL;
    }
    /* The bits are kept as they come, nine to a byte and up to eight before the first. */
    transfer *self = allocate(text, wanted, wanted / 8 + 2, error);
    if (self)
        self->result.is_ddc1 = true;
    return self;
}

void transfer_free(transfer *self)
{
    if (self)
        i2c_messages_free(&self->messages);
    free(self);
}
