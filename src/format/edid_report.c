#include "format/edid_report.h"

#include <stdlib.h>
#include <string.h>

enum { ROW = 16, AT_EXTENSION_COUNT = 126, OCTAL_DIGITS = 7, LONGEST_OFFSET = 8 };

typedef enum row_style {
    ROWS_NONE,
    ROWS_PLAIN,    /* "00ffffffffffff00…" or "0x00, 0xff, …" */
    ROWS_LABELLED, /* "header: 00 ff …", or after the prefix of Xorg's log */
    ROWS_NUMBERED, /* "00: 00 ff …  ....", with an offset and perhaps the bytes again as text */
} row_style;

typedef struct dump {
    uint8_t bytes[EDID_MAX];
    size_t size; /* goes on counting when `bytes` is full */
    size_t line; /* the number of its first line */
} dump;

static void add_byte(dump *self, uint8_t value)
{
    if (self->size < EDID_MAX)
        self->bytes[self->size] = value;
    self->size++;
}

/* Takes groups of whole bytes, up to a limit, and gives the text that follows them. */
static const char *take_bytes(const char *text, dump *into, size_t max)
{
    for (size_t before = into->size; into->size - before < max;) {
        text += strspn(text, " ,");
        const char *digits = text;
        text_take(&digits, "0x");
        size_t count = text_hex_run(digits);
        if (!count || count % 2 || (text_word_length(digits + count) && digits[count] != '}'))
            break;
        for (text = digits; text < digits + count; text += 2)
            add_byte(into, (uint8_t)(text_hex_digit(text[0]) * 16 + text_hex_digit(text[1])));
    }
    return text;
}

static bool take_whole_row(const char *text, dump *into)
{
    size_t before = into->size;
    const char *rest = take_bytes(text, into, SIZE_MAX);
    if (into->size > before && (!*rest || *rest == '}' || text_is_comment(rest)))
        return true;
    into->size = before;
    return false;
}

static const char *after_label(const char *line)
{
    const char *colon = strrchr(line, ':');
    return colon ? colon + 1 : "";
}

/* "00:", "+0010", "0x0020:" or "00000030". Gives what follows it, or NULL. */
static const char *skip_offset(const char *line, const char **digits)
{
    bool is_marked = text_take(&line, "+");
    text_take(&line, "0x");
    *digits = line;
    size_t count = text_hex_run(line);
    line += count;
    is_marked |= text_take(&line, ":") || text_take(&line, " |");
    bool is_offset = count && count <= LONGEST_OFFSET && (is_marked || count >= 4);
    return is_offset && (*line == ' ' || !*line) ? line : NULL;
}

/* od counts in octal, with seven digits. */
static bool offset_is(const char *digits, size_t value)
{
    return strtoul(digits, NULL, text_hex_run(digits) == OCTAL_DIGITS ? 8 : 16) == value;
}

static bool has_header(const dump *self)
{
    return self->size >= EDID_HEADER_SIZE &&
           memcmp(self->bytes, EDID_HEADER, EDID_HEADER_SIZE) == 0;
}

bool edid_resembles_row(const char *line)
{
    size_t digits = 0;
    size_t others = 0;
    for (; *line; line++) {
        digits += text_hex_digit(*line) >= 0;
        others += text_hex_digit(*line) < 0 && !strchr(" ,x", *line);
    }
    return digits >= ROW && others <= digits / 8;
}

/* Offsets show where a dump begins, so only there may its header be a faulty one. */
static row_style style_begun_by(const char *line)
{
    const char *digits = NULL;
    const char *rest = skip_offset(line, &digits);
    dump first = {0};
    if (rest && offset_is(digits, 0)) {
        rest = text_skip_spaces(take_bytes(rest, &first, ROW));
        if (first.size == ROW || text_take(&rest, "XX "))
            return ROWS_NUMBERED;
    }
    first.size = 0;
    if (take_whole_row(line, &first))
        return has_header(&first) ? ROWS_PLAIN : ROWS_NONE;
    return take_whole_row(after_label(line), &first) && has_header(&first) ? ROWS_LABELLED
                                                                           : ROWS_NONE;
}

/* These two begin at *line, and leave there the first line that is not the dump's. */
static bool read_rows(text_reader *reader, const char **line, row_style style, dump *into,
                      crtmcu_error *error)
{
    for (size_t last_heading_at = 0; *line; *line = text_next_line(reader)) {
        const char *row = style == ROWS_LABELLED ? after_label(*line) : *line;
        if (take_whole_row(row, into) || text_is_comment(*line))
            continue;
        if (edid_resembles_row(row))
            return FAIL_AT_LINE(reader, error, "this row of the EDID is not whole bytes in hex");
        /* One line of text may stand before each extension block. */
        if (into->size == last_heading_at || into->size % EDID_BLOCK != 0 ||
            into->size / EDID_BLOCK > into->bytes[AT_EXTENSION_COUNT])
            break;
        last_heading_at = into->size;
    }
    return true;
}

/* i2cdump reads 256 bytes whatever the EEPROM holds. */
static void drop_unused_half(dump *self)
{
    const uint8_t *second = self->bytes + EDID_BLOCK;
    if (self->size == EDID_SEGMENT && self->bytes[AT_EXTENSION_COUNT] == 0 &&
        (memcmp(second, self->bytes, EDID_BLOCK) == 0 ||
         memcmp(second, second + 1, EDID_BLOCK - 1) == 0))
        self->size = EDID_BLOCK;
}

static bool has_row_after_a_word(const char *line)
{
    dump row = {0};
    take_bytes(line + text_word_length(line), &row, ROW);
    return row.size >= ROW;
}

static bool read_numbered_rows(text_reader *reader, const char **line, dump *into,
                               crtmcu_error *error)
{
    const char *digits = NULL;
    const char *rest = skip_offset(*line, &digits);
    bool is_i2cdump = text_hex_run(digits) == 2;
    if (text_take(&rest, " ff00 ffff "))
        return FAIL_AT_LINE(reader, error,
                            "the dump is in 16-bit words; use `hexdump -C`, or i2cdump's mode b");
    for (bool repeats = false; *line; *line = text_next_line(reader)) {
        if (strcmp(*line, "*") == 0) {
            repeats = true;
            continue;
        }
        rest = skip_offset(*line, &digits);
        if (!rest || (into->size && offset_is(digits, 0)))
            break;
        while (repeats && into->size < EDID_MAX && !offset_is(digits, into->size))
            add_byte(into, into->bytes[into->size - ROW]);
        repeats = false;
        if (!offset_is(digits, into->size))
            return FAIL_AT_LINE(reader, error, "expected the row at offset 0x%zX", into->size);
        size_t before = into->size;
        rest = text_skip_spaces(take_bytes(rest, into, ROW));
        if (into->size == before + ROW || (into->size == before && !*rest))
            continue;
        if (text_take(&rest, "XX"))
            return FAIL_AT_LINE(reader, error, "XX stands for a byte that i2cdump could not read");
        return FAIL_AT_LINE(reader, error, "expected %d bytes in hex after the offset", ROW);
    }
    if (*line && has_row_after_a_word(*line) && style_begun_by(*line) == ROWS_NONE)
        return FAIL_AT_LINE(reader, error, "expected the row at offset 0x%zX", into->size);
    if (is_i2cdump)
        drop_unused_half(into);
    return true;
}

/* Logs repeat an EDID, which does no harm. */
static bool keep(const text_reader *reader, dump *kept, const dump *found, crtmcu_error *error)
{
    if (has_header(kept) && !has_header(found))
        return true;
    if (!edid_is_valid_size(found->size))
        return FAIL(error, "%s:%zu: the EDID that begins here has %zu bytes, not " EDID_SIZES,
                    reader->name, found->line, found->size);
    if (kept->size &&
        (kept->size != found->size || memcmp(kept->bytes, found->bytes, kept->size) != 0))
        return FAIL(error, "%s has different EDIDs at lines %zu and %zu; keep one monitor's",
                    reader->name, kept->line, found->line);
    if (!kept->size)
        *kept = *found;
    return true;
}

/* This begins at *line, and leaves there the first line that is not the dump's. */
static bool read_dump(text_reader *reader, const char **line, row_style style, dump *into,
                      crtmcu_error *error)
{
    into->line = reader->line;
    return style == ROWS_NUMBERED ? read_numbered_rows(reader, line, into, error)
                                  : read_rows(reader, line, style, into, error);
}

/* Moves *line to the first line of the next dump, or to NULL. */
static row_style find_dump(text_reader *reader, const char **line)
{
    for (; *line; *line = text_next_line(reader)) {
        row_style style = text_is_comment(*line) ? ROWS_NONE : style_begun_by(*line);
        if (style != ROWS_NONE)
            return style;
    }
    return ROWS_NONE;
}

size_t edid_list_in_report(text_reader *reader, edid_callback *callback, void *user)
{
    size_t damaged = 0;
    const char *line = text_next_line(reader);
    for (row_style style; (style = find_dump(reader, &line)) != ROWS_NONE;) {
        const char *first = line;
        dump found = {0};
        read_dump(reader, &line, style, &found, NULL);
        size_t size = found.size < EDID_MAX ? found.size - found.size % EDID_BLOCK : EDID_MAX;
        if (has_header(&found) && size)
            callback(user, found.bytes, size);
        damaged += has_header(&found) && !size;
        if (line == first)
            line = text_next_line(reader);
    }
    return damaged;
}

report_result edid_find_in_report(text_reader *reader, uint8_t edid[EDID_MAX], size_t *size,
                                  crtmcu_error *error)
{
    dump kept = {0};
    const char *line = text_next_line(reader);
    for (row_style style; (style = find_dump(reader, &line)) != ROWS_NONE;) {
        dump found = {0};
        if (!read_dump(reader, &line, style, &found, error) || !keep(reader, &kept, &found, error))
            return REPORT_DAMAGED;
    }
    if (!kept.size)
        return REPORT_HAS_NONE;
    *size = kept.size;
    memcpy(edid, kept.bytes, kept.size);
    return REPORT_FOUND;
}
