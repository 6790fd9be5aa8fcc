#include "format/text.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CTRL_Z = 0x1A, ESCAPE = 0x1B, NO_BREAK_SPACE = 0xA0, BYTE_ORDER_MARK = 0xFEFF };

typedef struct encoding {
    size_t width; /* of a code unit, in bytes */
    bool big_endian;
} encoding;

static uint32_t unit_at(const uint8_t *bytes, encoding form)
{
    uint32_t unit = 0;
    for (size_t i = 0; i < form.width; i++)
        unit = unit << 8 | bytes[form.big_endian ? i : form.width - 1 - i];
    return unit;
}

/*
 * The share of ASCII is as good a sign as a byte-order mark, and harder for binary data to mimic.
 */
static bool is_mostly_ascii(const source *file, encoding form)
{
    size_t units = file->size / form.width;
    size_t ascii = 0;
    for (size_t i = 0; i < units; i++) {
        uint32_t unit = unit_at(file->bytes + i * form.width, form);
        ascii += (unit > 0 && unit < 0x80) || unit == BYTE_ORDER_MARK;
    }
    return ascii > units / 2;
}

static encoding detect_encoding(const source *file)
{
    static const encoding wide[] = {{4, false}, {4, true}, {2, false}, {2, true}};
    /* Each ASCII character of a wide encoding has a zero byte. */
    if (!file->size || !memchr(file->bytes, 0, file->size))
        return (encoding){.width = 1};
    for (size_t i = 0; i < sizeof wide / sizeof wide[0]; i++)
        if (is_mostly_ascii(file, wide[i]))
            return wide[i];
    return (encoding){.width = 1};
}

/* Of UTF-8's sequences, only the two invisible ones matter. */
static uint32_t take_character(const source *file, encoding form, size_t *offset)
{
    const uint8_t *bytes = file->bytes + *offset;
    size_t left = file->size - *offset;
    if (form.width == 1 && left >= 3 && memcmp(bytes, "\xEF\xBB\xBF", 3) == 0) {
        *offset += 3;
        return BYTE_ORDER_MARK;
    }
    if (form.width == 1 && left >= 2 && memcmp(bytes, "\xC2\xA0", 2) == 0) {
        *offset += 2;
        return NO_BREAK_SPACE;
    }
    if (left < form.width)
        form.width = 1;
    *offset += form.width;
    return unit_at(bytes, form);
}

static bool is_space(uint32_t c)
{
    return c == ' ' || (c >= '\t' && c <= '\r');
}

static char simplify(uint32_t c)
{
    if (c == '\n' || c == '\r')
        return '\0';
    if (is_space(c) || c == NO_BREAK_SPACE)
        return ' ';
    if (c == CTRL_Z || c == ESCAPE)
        return (char)c;
    if (c < ' ' || c == 0x7F)
        return TEXT_CONTROL;
    return (char)(c < 0x80 ? c : TEXT_NOT_ASCII);
}

static bool is_kept(uint32_t c, uint32_t previous)
{
    return c != BYTE_ORDER_MARK && !(c == '\n' && previous == '\r');
}

/* Nearly all of a text file is printable ASCII, so this tests eight bytes at a time. */
static size_t printable_run(const uint8_t *bytes, size_t size)
{
    const uint64_t ones = UINT64_MAX / 0xFF;
    size_t run = 0;
    for (uint64_t word; run + sizeof word <= size; run += sizeof word) {
        memcpy(&word, bytes + run, sizeof word);
        if ((word | (word + ones) | (word - ones * ' ')) & ones * 0x80)
            break;
    }
    while (run < size && bytes[run] >= ' ' && bytes[run] < 0x7F)
        run++;
    return run;
}

/* Spaces take the place of a terminal's colour codes, so that no other character moves. */
static void blank_colour_codes(text_reader *reader)
{
    char *end = reader->chars + reader->length;
    for (char *at = reader->chars; (at = memchr(at, ESCAPE, (size_t)(end - at))); at++) {
        size_t length = at[1] == '[' ? 2 + strspn(at + 2, "0123456789;") : 0;
        if (length && (at[length] == 'm' || at[length] == 'K'))
            memset(at, ' ', length + 1);
        else
            *at = TEXT_CONTROL;
    }
}

static void decode(text_reader *reader, const source *file)
{
    encoding form = detect_encoding(file);
    uint32_t previous = 0;
    for (size_t offset = 0; offset < file->size;) {
        size_t run = form.width == 1 ? printable_run(file->bytes + offset, file->size - offset) : 0;
        if (run) {
            memcpy(reader->chars + reader->length, file->bytes + offset, run);
            reader->length += run;
            offset += run;
            previous = 0;
            continue;
        }
        uint32_t c = take_character(file, form, &offset);
        if (is_kept(c, previous))
            reader->chars[reader->length++] = simplify(c);
        previous = c;
    }
}

/* A character beyond 16 bits becomes the replacement character. */
static size_t put_utf8(uint8_t *to, uint32_t c)
{
    c = c > 0xFFFF || (c >= 0xD800 && c < 0xE000) ? 0xFFFD : c;
    size_t size = c < 0x80 ? 1 : c < 0x800 ? 2 : 3;
    for (size_t i = size; i-- > 1; c >>= 6)
        to[i] = (uint8_t)(0x80 | (c & 0x3F));
    to[0] = (uint8_t)(c | (size == 1 ? 0 : size == 2 ? 0xC0 : 0xE0));
    return size;
}

uint8_t *text_narrow(const source *file, size_t *size)
{
    encoding form = detect_encoding(file);
    uint8_t *bytes = calloc(file->size + 2, 2);
    *size = 0;
    for (size_t offset = 0; bytes && offset < file->size;) {
        size_t start = offset;
        uint32_t c = take_character(file, form, &offset);
        if (c == BYTE_ORDER_MARK && *size == 0)
            continue;
        if (form.width > 1) {
            *size += put_utf8(bytes + *size, c);
        } else {
            memcpy(bytes + *size, file->bytes + start, offset - start);
            *size += offset - start;
        }
    }
    return bytes;
}

/* DOS ends a file with one Ctrl-Z; CP/M and XMODEM fill the last block with them. */
static void blank_final_ctrl_z(text_reader *reader)
{
    for (size_t i = reader->length; i-- > 0;) {
        if (reader->chars[i] == CTRL_Z)
            reader->chars[i] = ' ';
        if (reader->chars[i] != ' ' && reader->chars[i] != '\0')
            return;
    }
}

static void classify(text_reader *reader)
{
    char *chars = reader->chars;
    for (char *at = chars; (at = memchr(at, CTRL_Z, reader->length - (size_t)(at - chars)));)
        *at = TEXT_CONTROL;
    reader->has_control = memchr(chars, TEXT_CONTROL, reader->length) != NULL;
    reader->is_plain = !reader->has_control && !memchr(chars, TEXT_NOT_ASCII, reader->length);
    reader->has_line_end = memchr(chars, '\0', reader->length) != NULL;
}

/* Hands each line's trailing spaces to the next line, so that no other character moves. */
static void trim_line_ends(text_reader *reader)
{
    for (size_t start = 0; start < reader->length;) {
        char *line = reader->chars + start;
        size_t length = strlen(line);
        size_t kept = length;
        while (kept > 0 && line[kept - 1] == ' ')
            kept--;
        if (start + length < reader->length)
            line[length] = ' ';
        line[kept] = '\0';
        start += length + 1;
    }
}

bool text_open(text_reader *reader, const source *file, crtmcu_error *error)
{
    *reader = (text_reader){.name = file->name, .chars = calloc(file->size + 1, 1)};
    if (!reader->chars)
        return FAIL(error, "%s: out of memory", file->name);
    decode(reader, file);
    blank_colour_codes(reader);
    blank_final_ctrl_z(reader);
    classify(reader);
    trim_line_ends(reader);
    return true;
}

void text_close(text_reader *reader)
{
    free(reader->chars);
    reader->chars = NULL;
}

void text_rewind(text_reader *reader)
{
    reader->next = 0;
    reader->line = 0;
}

const char *text_next_line(text_reader *reader)
{
    for (size_t number = reader->line + 1; reader->next < reader->length; number++) {
        const char *line = reader->chars + reader->next;
        reader->next += strlen(line) + 1;
        line = text_skip_spaces(line);
        if (*line) {
            reader->line = number;
            return line;
        }
    }
    return NULL;
}

void text_edit_begin(text_editor *self, const source *file, crtmcu_text_callback *write, void *user)
{
    encoding form = detect_encoding(file);
    *self = (text_editor){file, write, user, form.width, form.big_endian, .line_end = "\n"};
    for (size_t offset = 0; offset < file->size;) {
        uint32_t c = take_character(file, form, &offset);
        if (c == '\r')
            self->line_end =
                offset < file->size && take_character(file, form, &offset) == '\n' ? "\r\n" : "\r";
        if (c == '\r' || c == '\n')
            break;
    }
}

void text_edit_drop(text_editor *self, size_t until)
{
    while (self->offset < self->file->size) {
        size_t next = self->offset;
        uint32_t c = take_character(self->file, (encoding){self->width, self->big_endian}, &next);
        if (is_kept(c, self->previous) && self->index >= until)
            break;
        self->index += is_kept(c, self->previous);
        self->previous = c;
        self->offset = next;
    }
}

void text_edit_keep(text_editor *self, size_t until)
{
    size_t start = self->offset;
    text_edit_drop(self, until);
    if (self->offset > start)
        self->write(self->user, (const char *)self->file->bytes + start, self->offset - start);
}

static void put_unit(text_editor *self, char c)
{
    char unit[4] = {0};
    unit[self->big_endian ? self->width - 1 : 0] = c;
    self->write(self->user, unit, self->width);
}

void text_edit_put(text_editor *self, const char *text)
{
    for (; *text; text++) {
        if (*text != '\n')
            put_unit(self, *text);
        for (const char *end = self->line_end; *text == '\n' && *end; end++)
            put_unit(self, *end);
    }
}

void text_error(const text_reader *reader, crtmcu_error *error, const char *format, ...)
{
    crtmcu_error cause;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause.message, sizeof cause.message, format, arguments);
    va_end(arguments);
    error_set(error, "%s:%zu: %s", reader->name, reader->line, cause.message);
}

void text_error_not_hex(const text_reader *reader, crtmcu_error *error, char found)
{
    if (found == TEXT_CONTROL)
        text_error(reader, error, "a control character is not a hex digit");
    else if (found == TEXT_NOT_ASCII)
        text_error(reader, error, "a character outside ASCII is not a hex digit");
    else
        text_error(reader, error, "'%c' is not a hex digit", found);
}

bool text_is_comment(const char *text)
{
    return text[0] == ';' || text[0] == '#' || (text[0] == '/' && text[1] == '/');
}

static int lower(char c)
{
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

bool text_equal_nocase(const char *a, const char *b)
{
    return text_take(&a, b) && *a == '\0';
}

bool text_equal_nocase_n(const char *a, const char *b, size_t length)
{
    for (size_t i = 0; i < length && (a[i] || b[i]); i++)
        if (lower(a[i]) != lower(b[i]))
            return false;
    return true;
}

bool text_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

int text_hex_digit(char c)
{
    if (text_is_digit(c))
        return c - '0';
    int letter = lower(c);
    return letter >= 'a' && letter <= 'f' ? letter - 'a' + 10 : -1;
}

size_t text_hex_run(const char *text)
{
    size_t length = 0;
    while (text_hex_digit(text[length]) >= 0)
        length++;
    return length;
}

const char *text_skip_spaces(const char *text)
{
    while (is_space((unsigned char)*text))
        text++;
    return text;
}

size_t text_word_length(const char *text)
{
    return strcspn(text, ", \t\n\v\f\r");
}

bool text_take(const char **cursor, const char *prefix)
{
    const char *text = *cursor;
    for (; *prefix; prefix++, text++)
        if (lower(*text) != lower(*prefix))
            return false;
    *cursor = text;
    return true;
}

bool text_take_word(const char **cursor, const char *word)
{
    return text_word_length(*cursor) == strlen(word) && text_take(cursor, word);
}

bool text_take_number(const char **cursor, uint32_t *value)
{
    if (!text_is_digit(**cursor))
        return false;
    for (*value = 0; text_is_digit(**cursor); ++*cursor) {
        uint64_t longer = (uint64_t)*value * 10 + (uint64_t)(**cursor - '0');
        *value = longer > UINT32_MAX ? UINT32_MAX : (uint32_t)longer;
    }
    return true;
}

bool text_take_millionths(const char **cursor, uint64_t *value)
{
    uint32_t whole;
    if (!text_take_number(cursor, &whole))
        return false;
    *value = (uint64_t)whole * 1000000;
    if (text_take(cursor, "."))
        for (uint64_t place = 100000; text_is_digit(**cursor); ++*cursor, place /= 10)
            *value += place * (uint64_t)(**cursor - '0');
    return true;
}

/* Gives whether the sign, which is optional, is a minus. */
static bool take_sign(const char **cursor)
{
    if (text_take(cursor, "+"))
        return false;
    return text_take(cursor, "-");
}

/* Digits beyond a double's precision only move the exponent. */
static bool take_mantissa(const char **cursor, double *mantissa, int64_t *exponent)
{
    bool has_digits = false;
    for (bool in_fraction = false;; ++*cursor) {
        if (**cursor == '.' && !in_fraction) {
            in_fraction = true;
            continue;
        }
        if (!text_is_digit(**cursor))
            return has_digits;
        has_digits = true;
        bool counts = *mantissa < 1e18;
        if (counts)
            *mantissa = 10 * *mantissa + (**cursor - '0');
        *exponent += !counts - in_fraction;
    }
}

static bool take_magnitude(const char **cursor, double *value)
{
    enum { PAST_ANY_DOUBLE = 400 };
    double mantissa = 0;
    int64_t exponent = 0;
    if (!take_mantissa(cursor, &mantissa, &exponent))
        return false;
    if (text_take(cursor, "e")) {
        uint32_t size = 0;
        bool is_negative = take_sign(cursor);
        if (!text_take_number(cursor, &size))
            return false;
        exponent += is_negative ? -(int64_t)size : size;
    }
    int64_t places = exponent < 0 ? -exponent : exponent;
    double scale = 1;
    for (int i = 0; i < places && i < PAST_ANY_DOUBLE && mantissa != 0; i++)
        scale *= 10;
    *value = exponent < 0 ? mantissa / scale : mantissa * scale;
    return true;
}

bool text_take_real(const char **cursor, double *value)
{
    const char *at = *cursor;
    bool is_negative = take_sign(&at);
    if (text_take(&at, "infinity") || text_take(&at, "inf"))
        *value = INFINITY;
    else if (text_take(&at, "nan"))
        *value = NAN;
    else if (!take_magnitude(&at, value))
        return false;
    *value = is_negative ? -*value : *value;
    *cursor = at;
    return true;
}
