#include "format/vcd_lexer.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { CTRL_Z = 0x1A };

void lexer_fail(vcd_lexer *self, const char *format, ...)
{
    if (self->failed)
        return;
    self->failed = true;
    char message[400];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    error_set(&self->error, "%s:%lld: %s", self->name, self->line, message);
}

static bool read_more(vcd_lexer *self)
{
    if (self->ended)
        return false;
    size_t room = sizeof self->buffer - self->end;
    size_t count = room;
    if (!self->read(self->user, self->buffer + self->end, &count, &self->error))
        self->failed = true;
    else if (count > room)
        lexer_fail(self, "the read callback gave more bytes than it was asked for");
    self->ended = self->failed || count == 0;
    self->end += self->ended ? 0 : count;
    return !self->ended;
}

static int next_byte(vcd_lexer *self)
{
    if (self->at == self->end) {
        self->at = self->end = 0;
        if (!read_more(self))
            return EOF;
    }
    return self->buffer[self->at++];
}

/* PowerShell's ">" turns a VCD into UTF-16. Only names have other characters than ASCII's. */
static int next_wide_character(vcd_lexer *self)
{
    if (self->utf8_tail_count)
        return self->utf8_tail[--self->utf8_tail_count];
    int first = next_byte(self);
    int second = next_byte(self);
    if (first == EOF || second == EOF)
        return EOF;
    int unit = self->is_big_endian ? first << 8 | second : second << 8 | first;
    if (unit < 0x80)
        return unit;
    if (unit >= 0xD800 && unit < 0xE000)
        return '?';
    self->utf8_tail[self->utf8_tail_count++] = (unsigned char)(0x80 | (unit & 0x3F));
    if (unit < 0x800)
        return 0xC0 | unit >> 6;
    self->utf8_tail[self->utf8_tail_count++] = (unsigned char)(0x80 | (unit >> 6 & 0x3F));
    return 0xE0 | unit >> 12;
}

static inline int next_character(vcd_lexer *self)
{
    int c = self->unit_size == 1 ? next_byte(self) : next_wide_character(self);
    self->next_line += c == '\r' || (c == '\n' && !self->after_return);
    self->after_return = c == '\r';
    return c;
}

static bool take_bom(vcd_lexer *self, const char *mark)
{
    size_t size = strlen(mark);
    if (self->end - self->at < size || memcmp(self->buffer + self->at, mark, size) != 0)
        return false;
    self->at += size;
    return true;
}

/* Without a byte-order mark, UTF-16 is told by the zero bytes of its first two characters. */
static void detect_encoding(vcd_lexer *self)
{
    while (self->end < 6 && read_more(self))
        continue;
    const unsigned char *start = self->buffer;
    bool is_little = take_bom(self, "\xFF\xFE") || (start[0] && !start[1] && start[2] && !start[3]);
    self->is_big_endian =
        !is_little && (take_bom(self, "\xFE\xFF") || (!start[0] && start[1] && !start[2]));
    self->unit_size = is_little || self->is_big_endian ? 2 : 1;
    while (self->unit_size == 1 && take_bom(self, "\xEF\xBB\xBF"))
        continue;
}

bool lexer_open(vcd_lexer *self, const char *name, crtmcu_read_callback *read, void *user)
{
    self->name = name;
    self->read = read;
    self->user = user;
    self->line = self->next_line = 1;
    detect_encoding(self);
    return !self->failed;
}

/* DOS ends a file with Ctrl-Z. */
static bool is_space(int c)
{
    return c == ' ' || (c >= '\t' && c <= '\r') || c == CTRL_Z;
}

static bool refuse_byte(vcd_lexer *self, int c)
{
    return FAIL_AT_WORD(self,
                        "byte %02X is not text, as a VCD or a CSV is (unpack a .gz, or export "
                        "a .sal or .logicdata as CSV)",
                        c);
}

static bool read_word(vcd_lexer *self, bool may_be_cut)
{
    int c = ' ';
    while (is_space(c))
        c = next_character(self);
    if (c != EOF)
        self->line = self->next_line;
    size_t length = 0;
    for (; c > ' '; c = next_character(self)) {
        if (length < VCD_MAX_WORD)
            self->text[length++] = (char)c;
        else if (!may_be_cut)
            return FAIL_AT_WORD(self, "a word is longer than %d characters", VCD_MAX_WORD);
    }
    self->text[length] = '\0';
    self->length = length;
    if (c != EOF && !is_space(c))
        return refuse_byte(self, c);
    return length > 0 && !self->failed;
}

bool lexer_next_line(vcd_lexer *self)
{
    int c = '\n';
    while (c == '\n' || c == '\r' || c == CTRL_Z)
        c = next_character(self);
    if (c != EOF)
        self->line = self->next_line;
    size_t length = 0;
    for (; c >= ' ' || c == '\t'; c = next_character(self)) {
        if (length == VCD_MAX_WORD)
            return FAIL_AT_WORD(self, "a line is longer than %d characters", VCD_MAX_WORD);
        self->text[length++] = (char)c;
    }
    self->text[length] = '\0';
    self->length = length;
    if (c != EOF && !is_space(c))
        return refuse_byte(self, c);
    return (length > 0 || c != EOF) && !self->failed;
}

/* Zero bytes are passed over, so that this holds for UTF-16 too. */
bool lexer_sees_vcd(vcd_lexer *self)
{
    bool in_meta = false;
    for (size_t i = self->at; i < sizeof self->buffer && (i < self->end || read_more(self)); i++) {
        int c = self->buffer[i];
        if (c == '\n' || c == '\r')
            in_meta = false;
        else if (c == 'M')
            in_meta = true; /* sigrok-cli may print a META line before either kind of file. */
        else if (c && !in_meta && !is_space(c))
            return c == '$';
    }
    return true;
}

bool lexer_next(vcd_lexer *self)
{
    return read_word(self, false);
}

bool lexer_require(vcd_lexer *self, const char *what)
{
    return lexer_next(self) || FAIL_AT_WORD(self, "the file ends inside %s", what);
}

bool lexer_skip_section(vcd_lexer *self)
{
    char keyword[32];
    snprintf(keyword, sizeof keyword, "%.31s", self->text);
    long long line = self->line;
    while (read_word(self, true))
        if (lexer_word_is(self, "$end"))
            return true;
    self->line = line;
    return FAIL_AT_WORD(self, "%s has no $end", keyword);
}

bool lexer_word_is(const vcd_lexer *self, const char *text)
{
    return strcmp(self->text, text) == 0;
}
