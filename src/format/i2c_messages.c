#include "format/i2c_messages.h"

#include "format/quantity.h"
#include "format/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { NO_ADDRESS = 0xFF, LAST_ADDRESS = 0x7F };

static int word_length(const char *word)
{
    return (int)strcspn(word, " \t");
}

static const char *next_word(const char *word)
{
    word += word_length(word);
    return word + strspn(word, " \t");
}

/* i2ctransfer reads numbers as C does, so a leading 0 means octal. */
static bool take_c_number(const char **cursor, uint32_t *value)
{
    const char *at = *cursor;
    if (at[0] != '0' || !text_is_digit(at[1]))
        return take_integer(cursor, value);
    for (*value = 0; *at >= '0' && *at <= '7'; at++)
        *value = *value > UINT32_MAX / 8 ? UINT32_MAX : *value * 8 + (uint32_t)(*at - '0');
    *cursor = at;
    return true;
}

/* `message` comes with the address of the one before. */
static bool parse_head(const char *word, i2c_message *message, crtmcu_error *error)
{
    const char *at = word;
    uint32_t length = 0;
    uint32_t address = message->address;
    message->flags = text_take(&at, "r") ? CRTMCU_I2C_READ : 0;
    bool formed = (i2c_is_read(message) || text_take(&at, "w")) && take_c_number(&at, &length);
    bool addressed = formed && text_take(&at, "@");
    if (!formed || (addressed && !take_c_number(&at, &address)) || word_length(at))
        return FAIL(error, "\"%.*s\" is not an I2C message (try w1@0x50 0 r128)", word_length(word),
                    word);
    if (!addressed && address == NO_ADDRESS)
        return FAIL(error, "\"%.*s\" needs an address, such as @0x50", word_length(word), word);
    unsigned eight_bits = address <= 0xFF ? (unsigned)address : 0xA0;
    if (address > LAST_ADDRESS)
        return FAIL(
            error,
            "\"%.*s\": an I2C address has seven bits (0x%02X with the read/write bit is 0x%02X)",
            word_length(word), word, eight_bits, eight_bits >> 1);
    if (length > I2C_LONGEST_MESSAGE)
        return FAIL(error, "\"%.*s\": a message holds up to %d bytes", word_length(word), word,
                    I2C_LONGEST_MESSAGE);
    message->address = (uint8_t)address;
    message->length = length;
    return true;
}

/* A suffix fills the rest of the message. With p, 0 leads to 0x50, 0xB0 and so on. */
static uint8_t successor(uint8_t byte, char suffix)
{
    if (suffix != 'p')
        return (uint8_t)(byte + (suffix == '+') - (suffix == '-'));
    uint8_t mixed = (uint8_t)((byte ^ 27) + 13);
    return (uint8_t)(mixed << 1 | mixed >> 7);
}

static bool parse_data(const char **cursor, i2c_message *message, crtmcu_error *error)
{
    uint8_t *data = malloc(message->length + 1);
    message->data = data;
    if (!data)
        return FAIL(error, "out of memory");
    for (size_t i = 0; i < message->length; *cursor = next_word(*cursor)) {
        const char *at = *cursor;
        uint32_t value = 0;
        if (!*at || strchr("rwRW", *at))
            return FAIL(error, "w%zu needs %zu data byte%s, and has %zu", message->length,
                        message->length, message->length == 1 ? "" : "s", i);
        bool is_byte = take_c_number(&at, &value) && value <= 0xFF;
        bool fills = word_length(at) == 1 && strchr("=+-p", *at);
        if (!is_byte || (word_length(at) && !fills))
            return FAIL(error, "\"%.*s\" is not a byte (0 to 255, or 0x00 to 0xFF)",
                        word_length(*cursor), *cursor);
        data[i++] = (uint8_t)value;
        for (; fills && i < message->length; i++)
            data[i] = successor(data[i - 1], *at);
    }
    return true;
}

static bool parse_all(const char *text, i2c_messages *messages, crtmcu_error *error)
{
    uint16_t address = NO_ADDRESS;
    for (const char *at = text + strspn(text, " \t"); *at;) {
        if (messages->count == I2C_MAX_MESSAGES)
            return FAIL(error, "a transfer holds up to %d messages", I2C_MAX_MESSAGES);
        i2c_message *message = &messages->list[messages->count++];
        message->address = address;
        if (!parse_head(at, message, error))
            return false;
        address = message->address;
        at = next_word(at);
        if (!i2c_is_read(message) && !parse_data(&at, message, error))
            return false;
    }
    return messages->count > 0 || FAIL(error, "the transfer is empty (try w1@0x50 0 r128)");
}

bool i2c_messages_parse(const char *text, i2c_messages *messages, crtmcu_error *error)
{
    i2c_message list[I2C_MAX_MESSAGES] = {0};
    i2c_messages found = {.list = list};
    *messages = (i2c_messages){0};
    if (parse_all(text, &found, error)) {
        messages->list = malloc(found.count * sizeof *list);
        if (messages->list) {
            memcpy(messages->list, list, found.count * sizeof *list);
            messages->count = found.count;
            return true;
        }
        error_set(error, "out of memory");
    }
    for (size_t i = 0; i < found.count; i++)
        free((void *)list[i].data);
    return false;
}

static bool check_message(const i2c_message *message, size_t index, crtmcu_error *error)
{
    if (message->address > LAST_ADDRESS)
        return FAIL(error,
                    "message %zu is for 0x%02X, but an I2C address has seven bits (try 0x%02X)",
                    index, message->address, message->address >> 1 & LAST_ADDRESS);
    if (message->flags & ~CRTMCU_I2C_READ)
        return FAIL(error, "message %zu has the unknown flags 0x%X", index, message->flags);
    if (message->length > I2C_LONGEST_MESSAGE)
        return FAIL(error, "message %zu has %zu bytes; a message holds up to %d", index,
                    message->length, I2C_LONGEST_MESSAGE);
    return i2c_is_read(message) || message->data || !message->length ||
           FAIL(error, "message %zu is a write, but its data is NULL", index);
}

static bool copy_message(const i2c_message *message, i2c_message *copy)
{
    *copy = *message;
    copy->data = NULL;
    if (i2c_is_read(message) || !message->length)
        return true;
    uint8_t *data = malloc(message->length);
    if (data)
        copy->data = memcpy(data, message->data, message->length);
    return data != NULL;
}

bool i2c_messages_copy(const i2c_message *list, size_t count, i2c_messages *messages,
                       crtmcu_error *error)
{
    *messages = (i2c_messages){0};
    if (!list || count < 1 || count > I2C_MAX_MESSAGES)
        return FAIL(error, "a transfer holds from 1 to %d messages", I2C_MAX_MESSAGES);
    for (size_t i = 0; i < count; i++)
        if (!check_message(&list[i], i, error))
            return false;
    i2c_messages copy = {.list = calloc(count, sizeof *list)};
    if (!copy.list)
        return FAIL(error, "out of memory");
    for (; copy.count < count; copy.count++) {
        if (!copy_message(&list[copy.count], &copy.list[copy.count])) {
            i2c_messages_free(&copy);
            return FAIL(error, "out of memory");
        }
    }
    *messages = copy;
    return true;
}

char *i2c_messages_format(const i2c_messages *messages)
{
    size_t size = 1;
    for (size_t i = 0; i < messages->count; i++)
        size += sizeof " w65535@0x7F" +
                (i2c_is_read(&messages->list[i]) ? 0 : messages->list[i].length * strlen(" 0xFF"));
    char *text = calloc(size, 1);
    size_t used = 0;
    for (size_t i = 0; text && i < messages->count; i++) {
        const i2c_message *each = &messages->list[i];
        used += (size_t)snprintf(text + used, size - used, "%s%c%zu@0x%02X", i ? " " : "",
                                 i2c_is_read(each) ? 'r' : 'w', each->length, each->address);
        for (size_t byte = 0; !i2c_is_read(each) && byte < each->length; byte++)
            used += (size_t)snprintf(text + used, size - used, " 0x%02X", each->data[byte]);
    }
    return text;
}

void i2c_messages_free(i2c_messages *messages)
{
    for (size_t i = 0; i < messages->count; i++)
        free((void *)messages->list[i].data);
    free(messages->list);
    *messages = (i2c_messages){0};
}
