#include "format/bytes/scanner.h"

#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof(array)[0])

static bool is_one_of(char c, const char *set)
{
    return c && strchr(set, c);
}

static bool take_any(const char **cursor, const char *const *words, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (text_take(cursor, words[i]))
            return true;
    return false;
}

static bool take_hex_mark(const char **cursor)
{
    static const char *const marks[] = {"0x", "$", "&h", "8'h", "x\"", "16#", "\\x"};
    return is_one_of(**cursor, "0$&8xX1\\") && take_any(cursor, marks, COUNT(marks));
}

static bool ends_number(const char *text)
{
    return !*text || is_one_of(*text, " ,}])>\"'`\\") || strcmp(text, ";") == 0 ||
           strncmp(text, "</", 2) == 0 || (text[0] == '/' && is_one_of(text[1], "*/"));
}

/* "db" is a byte too, so it counts as a directive only before what plain hex would not have. */
static bool take_directive(const char **cursor)
{
    static const char *const names[] = {".byte ", ".byt ", ".db ",  "!byte ", "!by ",
                                        "!hex ",  "dc.b ", "defb ", "fcb ",   "byte ",
                                        "data ",  "hex ",  "retlw "};
    const char *text = *cursor;
    if (!text_take(&text, "db "))
        return take_any(cursor, names, COUNT(names));
    text = text_skip_spaces(text);
    size_t digits = text_hex_run(text);
    const char *after_mark = text;
    if (!take_hex_mark(&after_mark) && !(digits && is_one_of(text[digits], ",hH")))
        return false;
    *cursor = text;
    return true;
}

static bool take_cast(const char **cursor)
{
    static const char *const casts[] = {"(byte)", "(char)", "(uint8_t)", "(u8)", "(unsigned char)"};
    return take_any(cursor, casts, COUNT(casts));
}

static bool has_escapes(const char *quote)
{
    for (const char *at = quote + 1; *at && *at != *quote; at++)
        if (at[0] == '\\' && at[1])
            return true;
    return false;
}

/* Xorg's log has "(--)" before some lines. */
static bool is_line_comment(const char *text)
{
    return text_is_comment(text) || (strncmp(text, "--", 2) == 0 && text[2] != ')') ||
           strncmp(text, "% ", 2) == 0 || text_take(&text, "rem ");
}

/* Pascal's comments are in braces. They begin with a word, as no list of bytes does. */
static bool is_brace_comment(const char *text)
{
    if (*text != '{')
        return false;
    const char *word = text_skip_spaces(text + 1);
    size_t letters = 0;
    while ((word[letters] | 0x20) >= 'a' && (word[letters] | 0x20) <= 'z')
        letters++;
    return letters >= text_hex_run(word) + 2 && word[strcspn(word, "{}$\"(")] == '}';
}

/*
 * In ['00','ff'] the comma is between quotes too, but no separator follows it. In ['0','255'] the
 * digit is a number.
 */
static bool is_character(const char *text, bool is_decimal)
{
    if (is_decimal && text_is_digit(text[1]))
        return false;
    return text[0] == '\'' && text[1] && !is_one_of(text[1], "\\'") && text[2] == '\'' &&
           (!text[3] || is_one_of(text[3], ", }])"));
}

/* Passes over one thing that may stand between bytes. */
static bool skip_filler(byte_scanner *self)
{
    const char *at = self->at;
    if (self->comment_end) {
        const char *end = strstr(at, self->comment_end);
        self->at = end ? end + 2 : at + strlen(at);
        self->comment_end = end ? NULL : self->comment_end;
    } else if (strncmp(at, "#011", 4) == 0 && text_hex_run(at + 4) == 2 && at[6] == ' ') {
        self->at += 4; /* rsyslog writes a tab in this way. */
    } else if (is_brace_comment(at)) {
        self->at = strchr(at, '}') + 1;
    } else if (is_line_comment(at) || (strncmp(at, " ' ", 3) == 0 && at[3] != '\'')) {
        self->at += strlen(at);
    } else if (is_one_of(at[0], "/(") && at[1] == '*') {
        self->comment_end = at[0] == '/' ? "*/" : "*)";
        self->at += 2;
    } else if (is_one_of(*at, "\"'") && (has_escapes(at) || is_character(at, self->is_decimal))) {
        self->quote = *self->at++;
    } else if (is_one_of(*at, " ,\"'`+") || (is_one_of(*at, "\\_&") && is_one_of(at[1], " ")) ||
               (is_one_of(*at, "\\_&") && !at[1]) ||
               (*at == 'b' && is_one_of(at[1], "\"'") && has_escapes(at + 1))) {
        self->at++;
    } else {
        return text_hex_run(at) == 2 && at[2] == ' ' && !text_equal_nocase_n(at, "db", 2)
                   ? false
                   : take_cast(&self->at) || take_directive(&self->at);
    }
    return true;
}

static uint8_t hex_value(const char *digits, size_t count)
{
    return (uint8_t)(count == 1 ? text_hex_digit(digits[0])
                                : text_hex_digit(digits[0]) * 16 + text_hex_digit(digits[1]));
}

/* The escapes are those that C and Python share. */
static void take_string_byte(byte_scanner *self, text_byte *byte)
{
    static const char letters[] = "abtnvfr";
    const char *at = self->at;
    unsigned value = (uint8_t)*at++;
    if (value == '\\' && at[0] == 'x' && text_hex_digit(at[1]) >= 0) {
        size_t count = text_hex_digit(at[2]) >= 0 ? 2 : 1;
        value = hex_value(at + 1, count);
        at += 1 + count;
    } else if (value == '\\' && is_one_of(*at, "01234567")) {
        for (value = 0; at < self->at + 4 && is_one_of(*at, "01234567"); at++)
            value = value * 8 + (unsigned)(*at - '0');
    } else if (value == '\\' && *at) {
        value = is_one_of(*at, letters) ? '\a' + (unsigned)(strchr(letters, *at) - letters)
                                        : (uint8_t)*at;
        at++;
    }
    *byte = (text_byte){(uint8_t)value, BYTE_IN_STRING, self->at, (size_t)(at - self->at), NULL};
    self->at = at;
}

/* Java's bytes are signed. */
static bool take_decimal(byte_scanner *self, text_byte *byte)
{
    const char *at = self->at;
    bool is_negative = text_take(&at, "-");
    uint32_t value = 0;
    if (!text_take_number(&at, &value) || value > (is_negative ? 128 : 255) || !ends_number(at) ||
        at - self->at > 3 + is_negative)
        return false;
    *byte = (text_byte){(uint8_t)(is_negative ? 256 - value : value), BYTE_DECIMAL, self->at,
                        (size_t)(at - self->at), NULL};
    self->at = at;
    return true;
}

/* A group is a run of hex digits: one byte, or many with nothing between them. */
static bool open_group(byte_scanner *self)
{
    static const char *const suffixes[] = {"_u8", "u8", "uy", "u", "#", ".tobyte()"};
    const char *digits = self->at;
    bool is_marked = take_hex_mark(&digits);
    size_t count = text_hex_run(digits);
    const char *end = digits + count;
    if (is_marked) {
        take_any(&end, suffixes, COUNT(suffixes));
    } else if (count && count <= 3 && text_take(&end, "h")) {
        is_marked = true;
        if (count == 3 && *digits == '0')
            digits++, count--;
    } else if (count == 2 && is_one_of(*end, ":-") && text_hex_run(end + 1) == 2) {
        end++;
    }
    bool is_joined = !is_marked && end > digits + count;
    if (!count || (!is_marked && self->is_decimal) ||
        !(is_joined || ends_number(end) || (is_marked && *end == ';')))
        return false;
    bool is_whole = (count + (self->half != NULL)) % 2 == 0 || (is_marked && count == 1);
    if (!is_whole && !(self->may_wrap && !is_marked && !*end))
        return false;
    self->at = digits;
    self->digits_left = count;
    self->suffix = (size_t)(end - digits) - count;
    self->spelling = is_marked ? BYTE_MARKED_HEX : BYTE_BARE_HEX;
    return true;
}

static bool take_from_group(byte_scanner *self, text_byte *byte)
{
    const char *at = self->at;
    size_t count = self->half || self->digits_left == 1 ? 1 : 2;
    bool is_half = !self->half && count == 1 && self->spelling == BYTE_BARE_HEX;
    *byte = (text_byte){hex_value(at, count), self->spelling, at, count, NULL};
    if (self->half)
        *byte = (text_byte){(uint8_t)(hex_value(self->half, 1) * 16 + byte->value), self->spelling,
                            self->half, 1, at};
    self->half = is_half ? at : NULL;
    self->digits_left -= count;
    self->at += count + (self->digits_left ? 0 : self->suffix);
    return !is_half;
}

bool scanner_next(byte_scanner *self, text_byte *byte)
{
    while (*self->at) {
        if (self->digits_left) {
            if (take_from_group(self, byte))
                return true;
        } else if (self->quote && *self->at == self->quote) {
            self->quote = '\0';
            self->at++;
        } else if (self->quote && strcmp(self->at, "\\") == 0) {
            self->at++;
            return false;
        } else if (self->quote) {
            take_string_byte(self, byte);
            return true;
        } else if (!skip_filler(self) && !open_group(self)) {
            return self->is_decimal && take_decimal(self, byte);
        }
    }
    self->quote = '\0';
    return false;
}

size_t scanner_skip_row(byte_scanner *self)
{
    size_t count = 0;
    for (text_byte byte; scanner_next(self, &byte);)
        count++;
    return count;
}

bool scanner_is_closed(const byte_scanner *self)
{
    return is_one_of(*self->at, "}])>") || strncmp(self->at, "</", 2) == 0;
}

const char *scanner_next_start(const char *text)
{
    text = strpbrk(text, " {[(<>=:,]");
    return text ? text + 1 : NULL;
}

bool resembles_byte_row(const char *line)
{
    size_t digits = 0;
    size_t others = 0;
    for (; *line; line++) {
        digits += text_hex_digit(*line) >= 0;
        others += text_hex_digit(*line) < 0 && !strchr(" ,x$", *line);
    }
    return digits >= 16 && others <= digits / 8;
}
