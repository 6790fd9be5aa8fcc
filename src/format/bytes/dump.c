#include "format/bytes/dump.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    USUAL_ROW = 16,
    MAX_OFFSET_DIGITS = 8,
    OD_DIGITS = 7,
    MIN_GAP = 0x100, /* A smaller gap after a full row is taken for lost rows. */
    MAX_REPEAT = 1 << 20,
    MAX_LINE = 512,
};

/* "00:", "+0010", "0x0020:", "$C000", "00000030h:" or "1234:0100". Returns what follows, or NULL.
 */
static const char *take_offset(const char *text, dump_row *row)
{
    row->is_marked = text_take(&text, "+");
    if (!text_take(&text, "0x") && !text_take(&text, "$") && !text_take(&text, ">C:") &&
        text_hex_run(text) == 4 && text[4] == ':' && text_hex_run(text + 5) == 4 && text[9] == ' ')
        text += 5;
    row->offset = text;
    row->offset_digits = text_hex_run(text);
    text += row->offset_digits;
    text_take(&text, "h");
    row->is_marked |= text_take(&text, ":") || text_take(&text, " |") || text_take(&text, " :") ||
                      text_take(&text, ")");
    bool is_offset = row->offset_digits && row->offset_digits <= MAX_OFFSET_DIGITS &&
                     (row->is_marked || row->offset_digits >= 3);
    return is_offset && (*text == ' ' || !*text) ? text : NULL;
}

static bool take_pair(const char **cursor, dump_row *row)
{
    const char *at = *cursor;
    if (text_hex_digit(at[0]) < 0 || text_hex_digit(at[1]) < 0)
        return false;
    uint8_t value = (uint8_t)(text_hex_digit(at[0]) * 16 + text_hex_digit(at[1]));
    row->bytes[row->count++] = (text_byte){value, BYTE_BARE_HEX, at, 2, NULL};
    *cursor += 2;
    return true;
}

/* The column of text may look like hex, so a row ends at its width or at a wide space. */
static void take_row_bytes(const char *text, dump_row *row, size_t width)
{
    row->count = row->group = 0;
    for (size_t usual_gap = 0; row->count < width;) {
        size_t gap = strspn(text, row->count ? " ,-" : " ");
        const char *at = text + gap;
        usual_gap = usual_gap || !row->count ? usual_gap : gap;
        if (row->count && gap > usual_gap + 1 && (row->count != USUAL_ROW / 2 || gap > 3))
            break;
        text_take(&at, "0x");
        size_t digits = text_hex_run(at);
        if (!digits || digits % 2 || (at[digits] && !strchr(" ,-|", at[digits])))
            break;
        row->group = row->group ? row->group : digits;
        while (row->count < width && take_pair(&at, row))
            text = at;
    }
    row->rest = text_skip_spaces(text);
    row->is_swapped = row->group == 4 && !row->is_marked && row->offset_digits >= 6;
    for (size_t i = 0; row->is_swapped && i + 1 < row->count; i += 2) {
        text_byte high = row->bytes[i];
        row->bytes[i] = row->bytes[i + 1];
        row->bytes[i + 1] = high;
    }
}

/* A log puts its own prefix before the offset. */
static bool parse_row(const char *line, dump_row *row, size_t width)
{
    row->line = line;
    for (const char *at = line; at; at = strpbrk(at, "]:>")) {
        bool has_prefix = at != line || (*at && strchr("]:", *at));
        at = has_prefix ? text_skip_spaces(at + 1) : at;
        const char *bytes = take_offset(at, row);
        if (bytes && (!has_prefix || (row->is_marked && row->offset_digits >= 4))) {
            take_row_bytes(bytes, row, width);
            return true;
        }
        at += at == line && *at == '>';
    }
    return false;
}

/* Returns UINT64_MAX if the digits do not suit the radix. */
static uint64_t offset_of(const dump_row *row, int radix)
{
    char *end = NULL;
    uint64_t value = strtoull(row->offset, &end, radix);
    return end == row->offset + row->offset_digits ? value : UINT64_MAX;
}

/* Two rows in succession show the radix of the offsets and the width of a row. */
static bool take_step(hex_dump *dump, const dump_row *row, const dump_row *next)
{
    static const int radixes[] = {16, 8, 10};
    for (int is_exact = 1; is_exact >= 0; is_exact--) {
        for (size_t i = 0; i < sizeof radixes / sizeof radixes[0]; i++) {
            uint64_t step = offset_of(next, radixes[i]) - offset_of(row, radixes[i]);
            bool is_usual = step >= 8 && step < row->count && (step & (step - 1)) == 0;
            if (is_exact ? step == row->count && step : is_usual) {
                dump->radix = radixes[i];
                dump->width = (size_t)step;
                return true;
            }
        }
    }
    return false;
}

/* Rows that "*" stands for may come before the first two in succession. */
static bool find_step(text_reader ahead, hex_dump *dump, bool *repeats)
{
    dump_row row = dump->first;
    for (int tries = 0; tries < 32; tries++) {
        const char *line = text_next_line(&ahead);
        dump_row next;
        if (line && strcmp(line, "*") == 0) {
            *repeats = true;
            line = text_next_line(&ahead);
            if (!line || !parse_row(line, &row, DUMP_MAX_ROW))
                return false;
            continue;
        }
        return line && parse_row(line, &next, DUMP_MAX_ROW) && take_step(dump, &row, &next);
    }
    return false;
}

bool dump_begins(const text_reader *reader, const char *line, hex_dump *dump)
{
    dump_row *first = &dump->first;
    if (text_is_comment(line) || !parse_row(line, first, DUMP_MAX_ROW) ||
        (!first->count && strncmp(first->rest, "XX ", 3) != 0))
        return false;
    dump->radix = first->offset_digits == OD_DIGITS && !first->is_swapped ? 8 : 16;
    dump->width = first->count == 2 * (size_t)USUAL_ROW ? first->count : USUAL_ROW;
    bool repeats = false;
    bool has_step = find_step(*reader, dump, &repeats);
    dump->start = offset_of(first, dump->radix);
    /* Plain hex in groups has a first word too, but it is no longer than the others. */
    bool stands_out = first->is_marked || (first->group == 2 && first->offset_digits >= 4);
    if (dump->start == UINT64_MAX ||
        !(stands_out || repeats || (has_step && dump->start % dump->width == 0)))
        return false;
    return parse_row(line, first, dump->width);
}

typedef struct dump_reading {
    text_reader *reader;
    hex_dump *dump;
    record_sink *sink;
    void *context;
    crtmcu_error *error;
    dump_row last;
    uint64_t next; /* the offset after the last row */
    bool repeats;
} dump_reading;

static bool deliver(dump_reading *self, const dump_row *row)
{
    for (size_t i = 0; i < row->count; i++)
        if (!self->sink(self->context, self->next++, row->bytes[i].value, self->error))
            return false;
    return true;
}

static bool refuse_offset(const dump_reading *self)
{
    return FAIL_AT_LINE(self->reader, self->error, "expected the row at offset 0x%" PRIX64,
                        self->next);
}

/* srec_cat leaves blank the columns of the bytes that a row lacks at its start. */
static size_t blank_columns(const hex_dump *dump, const dump_row *row)
{
    const dump_row *first = &dump->first;
    if (!row->count || !first->count || row->group != 2)
        return 0;
    ptrdiff_t indent =
        (row->bytes[0].start - row->offset) - (first->bytes[0].start - first->offset);
    return indent > 0 && (size_t)indent / 3 + row->count <= dump->width ? (size_t)indent / 3 : 0;
}

static bool take_row(dump_reading *self, const dump_row *row)
{
    size_t width = self->dump->width;
    uint64_t offset = offset_of(row, self->dump->radix);
    if (offset == UINT64_MAX)
        return refuse_offset(self);
    offset += blank_columns(self->dump, row);
    while (self->repeats && self->last.count && self->next + self->last.count <= offset &&
           offset - self->dump->start <= MAX_REPEAT)
        if (!deliver(self, &self->last))
            return false;
    bool is_gap = offset > self->next && !self->repeats &&
                  (offset - self->next >= MIN_GAP ||
                   (self->last.count < width && offset - self->next >= width));
    if (offset != self->next && !is_gap)
        return refuse_offset(self);
    const char *rest = row->rest;
    if (row->count < width && text_take(&rest, "XX"))
        return FAIL_AT_LINE(self->reader, self->error,
                            "XX stands for a byte that i2cdump could not read");
    bool is_cut = row->count < width && *rest && !strchr("|>#;", *rest) &&
                  (!row->count || rest[-1] != ' ' || rest[-2] != ' ');
    if (is_cut)
        return FAIL_AT_LINE(self->reader, self->error, "expected %zu bytes in hex after the offset",
                            width);
    self->next = offset;
    self->repeats = false;
    self->last = *row;
    return deliver(self, row);
}

static bool has_row_after_a_word(const char *line)
{
    byte_scanner scanner = {.at = line + text_word_length(line)};
    return text_word_length(line) <= MAX_OFFSET_DIGITS + 1 && text_is_digit(*line) &&
           scanner_skip_row(&scanner) >= USUAL_ROW;
}

bool dump_read(text_reader *reader, const char **line, hex_dump *dump, record_sink *sink,
               void *context, crtmcu_error *error)
{
    dump_reading self = {reader, dump, sink, context, error, .next = dump->start};
    if (dump->first.offset_digits == OD_DIGITS && dump->first.group == 6)
        return FAIL_AT_LINE(reader, error, "the dump is in octal; use `od -tx1`");
    if (dump->first.offset_digits == 2 && dump->first.group == 4)
        return FAIL_AT_LINE(reader, error, "the dump is in 16-bit words; use i2cdump's mode b");
    for (; *line; *line = text_next_line(reader)) {
        dump_row row;
        if (text_is_comment(*line))
            continue;
        if (strcmp(*line, "*") == 0) {
            self.repeats = true;
        } else if (!parse_row(*line, &row, dump->width)) {
            return !has_row_after_a_word(*line) || refuse_offset(&self);
        } else if (*line != dump->first.line && offset_of(&row, dump->radix) == dump->start) {
            break;
        } else if (!take_row(&self, &row)) {
            return false;
        } else if (!row.count) {
            continue;
        }
        dump->end = *line + strlen(*line);
    }
    return !self.repeats ||
           FAIL_AT_LINE(reader, error, "no offset follows the last \"*\"; the dump is cut short");
}

static char as_text(uint8_t value)
{
    return (char)(value >= ' ' && value < 0x7F ? value : '.');
}

static bool has_capitals(const hex_dump *dump)
{
    for (size_t i = 0; i < dump->first.count; i++) {
        const char *digits = dump->first.bytes[i].start;
        if (strchr("ABCDEF", digits[0]) || strchr("ABCDEF", digits[1]))
            return true;
    }
    return false;
}

/* Returns the column at which the first row's text begins, or 0 if it has none. */
static size_t text_column(const dump_row *first)
{
    size_t length = strlen(first->rest);
    size_t column = (size_t)(first->rest - first->line);
    if (length == first->count + 2 && strchr("|>", *first->rest))
        return column + 1;
    size_t spaces = 0;
    while (spaces < first->count && first->bytes[spaces].value == ' ')
        spaces++;
    size_t gap = 0;
    while (first->rest[-1 - (ptrdiff_t)gap] == ' ')
        gap++;
    return length && length <= first->count && spaces < gap ? column - spaces : 0;
}

void dump_rewrite(const hex_dump *dump, const text_reader *reader, const uint8_t *bytes,
                  size_t size, text_editor *editor)
{
    const dump_row *first = &dump->first;
    const char *digits = has_capitals(dump) ? "0123456789ABCDEF" : "0123456789abcdef";
    size_t column = text_column(first);
    text_edit_keep(editor, (size_t)(first->line - reader->chars));
    text_edit_drop(editor, (size_t)(dump->end - reader->chars));
    for (size_t done = 0; done < size; done += first->count) {
        char row[MAX_LINE + DUMP_MAX_ROW + 1] = "";
        snprintf(row, MAX_LINE, "%s", first->line);
        if (strlen(first->line) >= MAX_LINE)
            return;
        uint64_t offset = dump->start + done;
        for (size_t i = first->offset_digits; i-- > 0; offset /= (unsigned)dump->radix)
            row[first->offset - first->line + (ptrdiff_t)i] =
                digits[offset % (unsigned)dump->radix];
        for (size_t i = 0; i < first->count; i++) {
            char *pair = row + (first->bytes[i].start - first->line);
            memset(pair, ' ', 2);
            if (done + i < size) {
                pair[0] = digits[bytes[done + i] >> 4];
                pair[1] = digits[bytes[done + i] & 15];
            }
            if (column)
                row[column + i] = as_text(done + i < size ? bytes[done + i] : ' ');
        }
        text_edit_put(editor, done ? "\n" : "");
        text_edit_put(editor, row);
    }
}
