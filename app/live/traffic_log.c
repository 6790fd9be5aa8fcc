#include "live/traffic_log.h"

#include "live/ddc_ci.h"
#include "report/report.h"

#include <stdarg.h>
#include <string.h>

enum { EDID_BLOCK = 128, EDID_MAKER = 8, EDID_PRODUCT = 10 };

static void put(output_file *log, const char *format, ...) __attribute__((format(printf, 2, 3)));

static void put(output_file *log, const char *format, ...)
{
    char text[160];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    output_write(log, text, strlen(text));
}

static unsigned word_at(const uint8_t *bytes)
{
    return (unsigned)(bytes[0] << 8 | bytes[1]);
}

static void put_request(output_file *log, const uint8_t *bytes, size_t size)
{
    ddc_request request = ddc_parse_request(bytes, size);
    if (request.kind != REQUEST_GOOD) {
        put(log, "%s", request.kind == REQUEST_PROBE ? "probe" : request.fault);
        return;
    }
    if (!request.command) {
        put(log, "%s", size == FRAME_OVERHEAD ? "null message" : "unknown command");
        return;
    }
    const uint8_t *body = bytes + FRAME_HEAD;
    put(log, "%s", request.command->name);
    if (body[0] == DDC_GET || body[0] == DDC_SET)
        put(log, " %02X (%s)", body[1], ddc_feature_name(body[1]));
    if (body[0] == DDC_SET)
        put(log, " to %u", word_at(body + 2));
    if (body[0] == DDC_CAPABILITIES)
        put(log, " from %u", word_at(body + 1));
}

static void put_reply_body(output_file *log, const uint8_t *body, size_t length)
{
    if (length == 0) {
        put(log, "null message");
    } else if (body[0] == DDC_GET_REPLY && length == 8) {
        put(log, "reply %02X (%s) is ", body[2], ddc_feature_name(body[2]));
        if (body[1])
            put(log, "unsupported");
        else
            put(log, "%u of %u", word_at(body + 6), word_at(body + 4));
    } else if (body[0] == DDC_CAPABILITIES_REPLY && length >= 3) {
        put(log, "reply capabilities from %u: \"", word_at(body + 1));
        for (size_t i = 3; i < length; i++)
            put(log, "%c", body[i] >= ' ' && body[i] <= '~' ? body[i] : '.');
        put(log, "\"");
    } else if (body[0] == DDC_TIMING_REPLY && length == 6) {
        put(log, "reply timing report: %.2f kHz, %.2f Hz", word_at(body + 2) / 100.0,
            word_at(body + 4) / 100.0);
    } else {
        put(log, "unknown reply");
    }
}

static void put_reply(output_file *log, const uint8_t *bytes, size_t size)
{
    if (size < FRAME_OVERHEAD) {
        put(log, "probe");
        return;
    }
    size_t length = bytes[1] % LENGTH_FLAG;
    if (bytes[0] != MONITOR_SOURCE)
        put(log, "not a reply");
    else if (length + FRAME_OVERHEAD > size)
        put(log, "part of a reply");
    else if (ddc_checksum(REPLY_SEED, bytes, length + FRAME_OVERHEAD) != 0)
        put(log, "reply with a wrong checksum");
    else
        put_reply_body(log, bytes + FRAME_HEAD, length);
}

static void put_edid(output_file *log, const uint8_t *bytes, size_t size)
{
    static const uint8_t header[] = {0, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0};
    put(log, "%zu byte%s", size, size == 1 ? "" : "s");
    if (size < EDID_BLOCK || memcmp(bytes, header, sizeof header) != 0)
        return;
    unsigned sum = 0;
    for (size_t i = 0; i < EDID_BLOCK; i++)
        sum += bytes[i];
    /* Three letters of five bits, where 1 is A. */
    int maker = (int)word_at(bytes + EDID_MAKER);
    put(log, ": maker %c%c%c, product %02X%02X, checksum %s", '@' + (maker >> 10 & 31),
        '@' + (maker >> 5 & 31), '@' + (maker & 31), bytes[EDID_PRODUCT + 1], bytes[EDID_PRODUCT],
        sum % 256 ? "wrong" : "good");
}

static void put_meaning(output_file *log, const struct i2c_msg *message)
{
    bool reads = message->flags & I2C_M_RD;
    if (message->addr == DDC_CI_ADDRESS) {
        put(log, "  DDC/CI ");
        (reads ? put_reply : put_request)(log, message->buf, message->len);
    } else if (message->addr == EDID_ADDRESS) {
        put(log, "  EDID ");
        if (message->len == 0)
            put(log, "probe");
        else if (reads)
            put_edid(log, message->buf, message->len);
        else
            put(log, "offset %d", message->buf[0]);
    }
}

void log_transfer(output_file *log, unsigned bus, const struct i2c_msg *messages, size_t count,
                  const crtmcu_transfer *transfer)
{
    bool ok = transfer->status == CRTMCU_TRANSFER_OK;
    for (size_t i = 0; log->stream && i < count; i++) {
        const struct i2c_msg *message = &messages[i];
        bool reads = message->flags & I2C_M_RD;
        put(log, "%.6f i2c-%u %s%c%d@0x%02x", (double)transfer->began / CRTMCU_SECOND, bus,
            i ? "+" : "", reads ? 'r' : 'w', message->len, message->addr);
        if (ok || !reads) {
            put_meaning(log, message);
            for (size_t at = 0; at < message->len; at++)
                put(log, "%s%02X%s", at ? " " : "  [", message->buf[at],
                    at + 1 == message->len ? "]" : "");
        }
        if (!ok)
            put(log, "  failed: %s", transfer_status_name(transfer->status));
        put(log, "\n");
    }
}
