#include "live/ddc_ci.h"

#include <stdio.h>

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

const char *ddc_feature_name(uint8_t code)
{
    return features[code] ? features[code] : "unnamed";
}

uint8_t ddc_checksum(uint8_t seed, const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        seed ^= bytes[i];
    return seed;
}

static const ddc_command *find_command(uint8_t opcode)
{
    for (size_t i = 0; i < sizeof commands / sizeof commands[0]; i++)
        if (commands[i].opcode == opcode)
            return &commands[i];
    return NULL;
}

static request_kind check_frame(const uint8_t *bytes, size_t size, char *fault, size_t room)
{
    /* i2cdetect sends the address alone, and ddcutil a lone 00, to see who answers. */
    if (size == 0 || (size == 1 && bytes[0] == 0))
        return REQUEST_PROBE;
    if (bytes[0] != HOST_SOURCE) {
        snprintf(fault, room, "the source is %02X, expected %02X", bytes[0], HOST_SOURCE);
        return REQUEST_WRONG_SOURCE;
    }
    if (size < FRAME_OVERHEAD || size >= FRAME_OVERHEAD + LENGTH_FLAG) {
        snprintf(fault, room, "a frame has 3 to 130 bytes, not %zu", size);
        return REQUEST_WRONG_LENGTH;
    }
    unsigned length = LENGTH_FLAG | (unsigned)(size - FRAME_OVERHEAD);
    if (bytes[1] != length) {
        snprintf(fault, room, "the length byte is %02X, expected %02X", bytes[1], length);
        return REQUEST_WRONG_LENGTH;
    }
    uint8_t checksum = ddc_checksum(REQUEST_SEED, bytes, size - 1);
    if (bytes[size - 1] != checksum) {
        snprintf(fault, room, "the checksum is %02X, expected %02X", bytes[size - 1], checksum);
        return REQUEST_WRONG_CHECKSUM;
    }
    return REQUEST_GOOD;
}

ddc_request ddc_parse_request(const uint8_t *bytes, size_t size)
{
    ddc_request request = {0};
    request.kind = check_frame(bytes, size, request.fault, sizeof request.fault);
    if (request.kind != REQUEST_GOOD || size == FRAME_OVERHEAD)
        return request;
    const ddc_command *command = find_command(bytes[FRAME_HEAD]);
    if (command && command->length && command->length != size - FRAME_OVERHEAD) {
        request.kind = REQUEST_WRONG_LENGTH;
        snprintf(request.fault, sizeof request.fault, "\"%s\" has a length of %d, not %zu",
                 command->name, command->length, size - FRAME_OVERHEAD);
    } else {
        request.command = command;
    }
    return request;
}
