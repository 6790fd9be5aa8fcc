#include "live/traffic_log.h"

#include "report/report.h"

#include <crtmcu/host.h>
#include <stdarg.h>
#include <string.h>

enum { EDID_BLOCK = 128, EDID_MAKER = 8, EDID_PRODUCT = 10 };

static void put(output_file *log, const char *format, ...) __attribute__((format(printf, 2, 3)));

static void put(output_file *log, const char *format, ...)
{
    char text[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    output_write(log, text, strlen(text));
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
    int maker = bytes[EDID_MAKER] << 8 | bytes[EDID_MAKER + 1];
    put(log, ": maker %c%c%c, product %02X%02X, checksum %s", '@' + (maker >> 10 & 31),
        '@' + (maker >> 5 & 31), '@' + (maker & 31), bytes[EDID_PRODUCT + 1], bytes[EDID_PRODUCT],
        sum % 256 ? "wrong" : "good");
}

static void put_meaning(output_file *log, const struct i2c_msg *message)
{
    bool reads = message->flags & I2C_M_RD;
    if (message->addr == CRTMCU_DDC_CI_ADDRESS) {
        crtmcu_ddc_message decoded = {.size = sizeof decoded};
        crtmcu_ddc_decode(message->buf, message->len, reads, &decoded);
        put(log, "  DDC/CI %s", decoded.meaning);
    } else if (message->addr == CRTMCU_EDID_ADDRESS) {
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
