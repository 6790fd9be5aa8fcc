#include "board/transfer.h"

#include "format/quantity.h"

#include <stdlib.h>
#include <string.h>

/* `text` may be NULL. `spare` is room beyond the bytes that the transfer will report. */
static transfer *allocate(const char *text, size_t wanted, size_t spare, crtmcu_error *error)
{
    transfer *self = calloc(1, sizeof *self + wanted + spare);
    char *copy = text ? malloc(strlen(text) + 1) : NULL;
    if (!self || (text && !copy)) {
        free(self);
        free(copy);
        error_set(error, "out of memory");
        return NULL;
    }
    self->text = text ? memcpy(copy, text, strlen(text) + 1) : NULL;
    self->wanted = wanted;
    self->result.read = self->read;
    return self;
}

/* Takes over the messages, even on failure. */
static transfer *from_messages(i2c_messages *messages, const char *text, crtmcu_error *error)
{
    size_t wanted = 0;
    for (size_t i = 0; i < messages->count; i++)
        wanted += i2c_is_read(&messages->list[i]) ? messages->list[i].length : 0;
    transfer *self = allocate(text, wanted, 0, error);
    if (self)
        self->messages = *messages;
    else
        i2c_messages_free(messages);
    return self;
}

transfer *transfer_new(const crtmcu_i2c_message *list, size_t count, crtmcu_error *error)
{
    i2c_messages messages;
    return i2c_messages_copy(list, count, &messages, error) ? from_messages(&messages, NULL, error)
                                                            : NULL;
}

transfer *transfer_new_i2c(const char *text, crtmcu_error *error)
{
    i2c_messages messages;
    return i2c_messages_parse(text, &messages, error) ? from_messages(&messages, text, error)
                                                      : NULL;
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

const char *transfer_text(transfer *self)
{
    if (!self->text)
        self->text = i2c_messages_format(&self->messages);
    return self->text;
}

void transfer_free(transfer *self)
{
    if (!self)
        return;
    i2c_messages_free(&self->messages);
    free(self->text);
    free(self);
}
