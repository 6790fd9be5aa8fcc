#include "format/edid.h"

#include "format/bytes/byte_text.h"
#include "format/edid_report.h"
#include "format/file_kind.h"

#include <string.h>

bool edid_is_valid_size(size_t size)
{
    return size > 0 && size <= EDID_MAX && size % EDID_BLOCK == 0;
}

size_t edid_size_without_repeats(const uint8_t *bytes, size_t size)
{
    if (size < EDID_BLOCK || size % EDID_BLOCK || memcmp(bytes, EDID_HEADER, EDID_HEADER_SIZE) != 0)
        return size;
    for (size_t once = EDID_BLOCK * ((size_t)bytes[EDID_AT_EXTENSION_COUNT] + 1);
         once < size && once <= EDID_MAX; once += EDID_BLOCK)
        if (memcmp(bytes, bytes + once, size - once) == 0)
            return once;
    return size;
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
    if (file->size % EDID_BLOCK == 0 && memcmp(file->bytes, "\x00\xFF\xFF\xFF", 4) == 0)
        return false;
    return rich_in_digits || !reader->has_control;
}

static bool take_bytes(const source *content, const char *unit, uint8_t *edid, size_t *size,
                       crtmcu_error *error)
{
    size_t once = edid_size_without_repeats(content->bytes, content->size);
    if (!edid_is_valid_size(once))
        return FAIL(error, "%s %s %zu bytes%s; an EDID has " EDID_SIZES, content->name,
                    *unit ? "has" : "is", content->size, unit);
    *size = once;
    memcpy(edid, content->bytes, once);
    return true;
}

static bool take_text(const char *name, const byte_text *text, uint8_t *edid, size_t *size,
                      crtmcu_error *error)
{
    if (!text->bytes)
        return FAIL(error, "%s has 0 bytes in hex; an EDID has " EDID_SIZES, name);
    if (text->count != text->size - text->lowest)
        return FAIL(error, "%s has gaps between its addresses, so part of the EDID is missing",
                    name);
    source content = {name, text->bytes + text->lowest, text->count};
    return take_bytes(&content, " in hex", edid, size, error);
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
        bool is_row = resembles_byte_row(line);
        if (is_first && (is_row || text_is_digit(*line)))
            return FAIL(error, "%s", as_hex->message);
        if (is_row && *line == '0')
            return FAIL_AT_LINE(reader, error,
                                "expected a row of hex that begins 00 FF FF FF FF FF FF 00");
        is_first = false;
    }
    return FAIL(error, "%s has no EDID in hex (xrandr needs --verbose to print it)", reader->name);
}

/* Only where the file holds nothing else may the EDID be without its header. */
static bool parse_text(text_reader *reader, uint8_t *edid, size_t *size, crtmcu_error *error)
{
    crtmcu_error as_hex;
    byte_text text;
    bool is_alone = byte_text_read(reader, &text, &as_hex) &&
                    take_text(reader->name, &text, edid, size, &as_hex);
    bool has_header = is_alone && memcmp(edid, EDID_HEADER, EDID_HEADER_SIZE) == 0;
    byte_form form = text.form;
    bool is_bare = text.other_lines == 0;
    byte_text_free(&text);
    if (is_alone && (form == FORM_RECORDS || (is_bare && form == FORM_LIST)))
        return true;
    text_rewind(reader);
    report_result result = edid_find_in_report(reader, edid, size, error);
    if (result != REPORT_HAS_NONE)
        return result == REPORT_FOUND;
    if (form == FORM_RECORDS)
        return FAIL(error, "%s", as_hex.message);
    return has_header || explain_absence(reader, &as_hex, error);
}

bool edid_parse(const source *file, uint8_t edid[EDID_MAX], size_t *size, crtmcu_error *error)
{
    if (file->size == 0)
        return FAIL(error, "%s is empty; an EDID has " EDID_SIZES " bytes", file->name);
    if (foreign_file_kind(file))
        return FAIL(error, "%s is %s, and no EDID", file->name, foreign_file_kind(file));
    text_reader reader;
    if (!text_open(&reader, file, error))
        return false;
    /* Text is tried in several ways, and a failure must leave the caller's EDID alone. */
    uint8_t found[EDID_MAX];
    size_t found_size = 0;
    bool parsed = is_hex_text(file, &reader) ? parse_text(&reader, found, &found_size, error)
                                             : take_bytes(file, "", found, &found_size, error);
    text_close(&reader);
    if (parsed) {
        memcpy(edid, found, found_size);
        *size = found_size;
    }
    return parsed;
}
