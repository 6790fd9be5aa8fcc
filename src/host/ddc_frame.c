#include "host/ddc_frame.h"

#include "sim/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

typedef struct ddc_command {
    const char *name;
    uint8_t opcode;
    uint8_t length; /* with the opcode; 0 if it varies */
    bool has_reply;
    int min_delay_ms;
} ddc_command;

static const ddc_command commands[] = {
    {"get", DDC_GET, 2, true, 40},
    {"set", DDC_SET, 4, false, 50},
    {"timing report", DDC_TIMING, 1, true, 40},
    {"save settings", DDC_SAVE, 1, false, 200},
    {"table read", DDC_TABLE_READ, 4, true, 40},
    {"table write", DDC_TABLE_WRITE, 0, false, 50},
    {"identification", DDC_IDENTIFY, 1, true, 40},
    {"capabilities", DDC_CAPABILITIES, 3, true, 40},
};

static const char *const features[UINT8_MAX + 1] = {
    [0x00] = "code page",           [0x01] = "degauss",
    [0x02] = "new control value",   [0x04] = "factory defaults",
    [0x10] = "brightness",          [0x12] = "contrast",
    [0x14] = "colour preset",       [0x16] = "red gain",
    [0x18] = "green gain",          [0x1A] = "blue gain",
    [0x20] = "horizontal position", [0x22] = "horizontal size",
    [0x24] = "pincushion",          [0x26] = "pincushion balance",
    [0x30] = "vertical position",   [0x32] = "vertical size",
    [0x42] = "trapezoid",           [0x44] = "rotation",
    [0x60] = "input source",        [0xAC] = "horizontal frequency",
    [0xAE] = "vertical frequency",  [0xB0] = "store settings",
    [0xB6] = "display technology",  [0xC8] = "controller type",
    [0xC9] = "firmware level",      [0xD6] = "power mode",
    [0xDF] = "MCCS version",
};

static const char *feature_name(uint8_t code)
{
    return features[code] ? features[code] : "unnamed";
}

static const ddc_command *find_command(uint8_t opcode)
{
    for (size_t i = 0; i < sizeof commands / sizeof commands[0]; i++)
        if (commands[i].opcode == opcode)
            return &commands[i];
    return NULL;
}

uint8_t ddc_checksum(uint8_t seed, const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        seed ^= bytes[i];
    return seed;
}

size_t ddc_frame_request(const uint8_t *body, size_t size, uint8_t *frame)
{
    frame[0] = HOST_SOURCE;
    frame[1] = (uint8_t)(LENGTH_FLAG | size);
    if (size)
        memcpy(frame + FRAME_HEAD, body, size);
    frame[FRAME_HEAD + size] = ddc_checksum(REQUEST_SEED, frame, FRAME_HEAD + size);
    return size + FRAME_OVERHEAD;
}

/* ---- Decoding ---- */

static void append(crtmcu_ddc_message *message, const char *format, ...) PRINTF_LIKE(2, 3);

static void append(crtmcu_ddc_message *message, const char *format, ...)
{
    size_t used = strlen(message->meaning);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message->meaning + used, sizeof message->meaning - used, format, arguments);
    va_end(arguments);
}

static crtmcu_ddc_fault check_request(const uint8_t *bytes, size_t size,
                                      crtmcu_ddc_message *message)
{
    /* i2cdetect sends the address alone, and ddcutil a lone 00, to see who answers. */
    if (size == 0 || (size == 1 && bytes[0] == 0)) {
        append(message, "probe");
        return CRTMCU_DDC_FAULT_PROBE;
    }
    if (bytes[0] != HOST_SOURCE) {
        append(message, "the source is %02X, expected %02X", bytes[0], HOST_SOURCE);
        return CRTMCU_DDC_FAULT_SOURCE;
    }
    if (size < FRAME_OVERHEAD || size > FRAME_OVERHEAD + MAX_BODY) {
        append(message, "a frame has 3 to 130 bytes, not %zu", size);
        return CRTMCU_DDC_FAULT_LENGTH;
    }
    size_t length = size - FRAME_OVERHEAD;
    if (bytes[1] != (LENGTH_FLAG | length)) {
        append(message, "the length byte is %02X, expected %02zX", bytes[1], LENGTH_FLAG | length);
        return CRTMCU_DDC_FAULT_LENGTH;
    }
    uint8_t checksum = ddc_checksum(REQUEST_SEED, bytes, size - 1);
    if (bytes[size - 1] != checksum) {
        append(message, "the checksum is %02X, expected %02X", bytes[size - 1], checksum);
        return CRTMCU_DDC_FAULT_CHECKSUM;
    }
    const ddc_command *command = length ? find_command(bytes[FRAME_HEAD]) : NULL;
    if (command && command->length && command->length != length) {
        append(message, "\"%s\" has a length of %d, not %zu", command->name, command->length,
               length);
        return CRTMCU_DDC_FAULT_LENGTH;
    }
    return CRTMCU_DDC_FAULT_NONE;
}

static void describe_request(crtmcu_ddc_message *message)
{
    const uint8_t *body = message->body;
    const ddc_command *command = find_command(body[0]);
    if (!command) {
        append(message, "unknown command");
        return;
    }
    message->command = command->name;
    message->has_reply = command->has_reply;
    message->min_delay = command->min_delay_ms * CRTMCU_MS;
    append(message, "%s", command->name);
    if (body[0] == DDC_GET || body[0] == DDC_SET)
        append(message, " %02X (%s)", body[1], feature_name(body[1]));
    if (body[0] == DDC_SET)
        append(message, " to %u", ddc_word_at(body + 2));
    if (body[0] == DDC_CAPABILITIES)
        append(message, " from %u", ddc_word_at(body + 1));
}

/* Hosts read a fixed count, so bytes after the checksum are no fault. */
static crtmcu_ddc_fault check_reply(const uint8_t *bytes, size_t size, crtmcu_ddc_message *message)
{
    if (size < FRAME_OVERHEAD) {
        append(message, "probe");
        return CRTMCU_DDC_FAULT_PROBE;
    }
    if (bytes[0] != MONITOR_SOURCE) {
        append(message, "not a reply");
        return CRTMCU_DDC_FAULT_SOURCE;
    }
    size_t frame_size = (size_t)(bytes[1] & MAX_BODY) + FRAME_OVERHEAD;
    if (frame_size > size) {
        append(message, "part of a reply");
        return CRTMCU_DDC_FAULT_LENGTH;
    }
    if (ddc_checksum(REPLY_SEED, bytes, frame_size) != 0) {
        append(message, "reply with a wrong checksum");
        return CRTMCU_DDC_FAULT_CHECKSUM;
    }
    return CRTMCU_DDC_FAULT_NONE;
}

static void describe_reply(crtmcu_ddc_message *message)
{
    const uint8_t *body = message->body;
    size_t length = message->body_size;
    if (body[0] == DDC_GET_REPLY && length == GET_REPLY_SIZE) {
        append(message, "reply %02X (%s) is ", body[2], feature_name(body[2]));
        if (body[1])
            append(message, "unsupported");
        else
            append(message, "%u of %u", ddc_word_at(body + 6), ddc_word_at(body + 4));
    } else if (body[0] == DDC_CAPABILITIES_REPLY && length >= FRAGMENT_HEAD) {
        append(message, "reply capabilities from %u: \"", ddc_word_at(body + 1));
        for (size_t i = FRAGMENT_HEAD; i < length; i++)
            append(message, "%c", body[i] >= ' ' && body[i] <= '~' ? body[i] : '.');
        append(message, "\"");
    } else if (body[0] == DDC_TIMING_REPLY && length == TIMING_REPLY_SIZE) {
        /* The rates are in units of 10 Hz and 0.01 Hz. "%f" would follow the caller's locale. */
        unsigned horizontal = ddc_word_at(body + 2);
        unsigned vertical = ddc_word_at(body + 4);
        append(message, "reply timing report: %u.%02u kHz, %u.%02u Hz", horizontal / 100,
               horizontal % 100, vertical / 100, vertical % 100);
    } else {
        append(message, "unknown reply");
    }
}

void ddc_decode(const uint8_t *bytes, size_t size, bool is_reply, crtmcu_ddc_message *message)
{
    crtmcu_ddc_message decoded = {.size = message->size};
    decoded.fault = (is_reply ? check_reply : check_request)(bytes, size, &decoded);
    if (decoded.fault == CRTMCU_DDC_FAULT_NONE) {
        decoded.body = bytes + FRAME_HEAD;
        decoded.body_size = bytes[1] & MAX_BODY;
        if (decoded.body_size == 0)
            append(&decoded, "null message");
        else
            (is_reply ? describe_reply : describe_request)(&decoded);
    }
    memcpy(message, &decoded, decoded.size < sizeof decoded ? decoded.size : sizeof decoded);
}
