#include "format/edid.h"

#include "format/edid_report.h"

#include <string.h>

typedef struct hex_dump {
    uint8_t bytes[EDID_MAX];
    size_t digits; /* goes on counting when `bytes` is full */
} hex_dump;

bool edid_is_valid_size(size_t size)
{
    return size > 0 && size <= EDID_MAX && size % EDID_BLOCK == 0;
}

/* Size alone cannot tell: one block as bare digits is 256 bytes long. */
static bool is_hex_text(const source *file, const text_reader *reader)
{
    size_t digits = 0;
    for (size_t i = 0; i < reader->length; i++)
        digits += text_hex_digit(reader->chars[i]) >= 0;
    bool rich_in_digits = digits > reader->length / 3;
    if (file->size == EDID_BLOCK || file->size == EDID_SEGMENT)
        return rich_in_digits && reader->is_plain;
    if (edid_is_valid_size(file->size) && memcmp(file->bytes, "\x00\xFF\xFF\xFF", 4) == 0)
        return false;
    return rich_in_digits || !reader->has_control;
}

static void add_digit(hex_dump *dump, char digit)
{
    size_t index = dump->digits++ / 2;
    if (index < EDID_MAX)
        dump->bytes[index] = (uint8_t)(dump->bytes[index] * 16 + text_hex_digit(digit));
}

static bool take_group(const text_reader *reader, const char **cursor, hex_dump *dump,
                       crtmcu_error *error)
{
    bool prefixed = text_take(cursor, "0x");
    const char *digits = *cursor;
    size_t count = text_hex_run(digits);
    *cursor += count;
    if (text_word_length(*cursor) > 0) {
        text_error_not_hex(reader, error, **cursor);
        return false;
    }
    if (count == 0)
        return FAIL_AT_LINE(reader, error, "0x has no digits after it");
    if (prefixed && count == 1)
        add_digit(dump, '0');
    for (size_t i = 0; i < count; i++)
        add_digit(dump, digits[i]);
    /* Wrapping at an odd column splits a byte over two lines. */
    if (dump->digits % 2 != 0 && **cursor != '\0')
        return FAIL_AT_LINE(reader, error, "a hex digit is missing; write two for each byte");
    return true;
}

static bool parse_hex(text_reader *reader, uint8_t *edid, size_t *size, crtmcu_error *error)
{
    hex_dump dump = {0};
    for (const char *text; (text = text_next_line(reader));) {
        while (*text && !text_is_comment(text)) {
            if (*text == ' ' || *text == ',')
                text++;
            else if (!take_group(reader, &text, &dump, error))
                return false;
        }
    }
    if (dump.digits % 2 != 0)
        return FAIL(error, "%s has an odd number of hex digits (%zu); write two for each byte",
                    reader->name, dump.digits);
    if (!edid_is_valid_size(dump.digits / 2))
        return FAIL(error, "%s has %zu bytes in hex; an EDID has " EDID_SIZES, reader->name,
                    dump.digits / 2);
    *size = dump.digits / 2;
    memcpy(edid, dump.bytes, *size);
    return true;
}

/*
 * A file that begins with hex was meant as plain hex text, so the error of that attempt is given.
 */
static bool explain_absence(text_reader *reader, const crtmcu_error *as_hex, crtmcu_error *error)
{
    bool is_first = true;
    text_rewind(reader);
    for (const char *line; (line = text_next_line(reader));) {
        if (text_is_comment(line))
            continue;
        bool is_row = edid_resembles_row(line);
        if (is_first && (is_row || text_is_digit(*line)))
            return FAIL(error, "%s", as_hex->message);
        if (is_row && *line == '0')
            return FAIL_AT_LINE(reader, error,
                                "expected a row of hex that begins 00 FF FF FF FF FF FF 00");
        is_first = false;
    }
    return FAIL(error, "%s has no EDID in hex (xrandr needs --verbose to print it)", reader->name);
}

static bool parse_text(text_reader *reader, uint8_t *edid, size_t *size, crtmcu_error *error)
{
    crtmcu_error as_hex;
    if (parse_hex(reader, edid, size, &as_hex))
        return true;
    text_rewind(reader);
    report_result result = edid_find_in_report(reader, edid, size, error);
    return result == REPORT_HAS_NONE ? explain_absence(reader, &as_hex, error)
                                     : result == REPORT_FOUND;
}

static bool parse_binary(const source *file, uint8_t *edid, size_t *size, crtmcu_error *error)
{
    if (!edid_is_valid_size(file->size))
        return FAIL(error, "%s is %zu bytes; an EDID has " EDID_SIZES, file->name, file->size);
    *size = file->size;
    memcpy(edid, file->bytes, file->size);
    return true;
}

bool edid_parse(const source *file, uint8_t edid[EDID_MAX], size_t *size, crtmcu_error *error)
{
    if (file->size == 0)
        return FAIL(error, "%s is empty; an EDID has " EDID_SIZES " bytes", file->name);
    text_reader reader;
    if (!text_open(&reader, file, error))
        return false;
    bool parsed = is_hex_text(file, &reader) ? parse_text(&reader, edid, size, error)
                                             : parse_binary(file, edid, size, error);
    text_close(&reader);
    return parsed;
}
