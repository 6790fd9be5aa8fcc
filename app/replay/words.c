#include "replay/words.h"

#include "common/command.h"
#include "common/progress.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { CTRL_Z = 0x1A };

void words_fail(words *self, const char *format, ...)
{
    if (self->failed)
        return;
    self->failed = true;
    char message[400];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    progress_clear();
    print_error("%s:%lld: %s", self->name, self->line, message);
}

/* Adds to the buffer with read(), which unlike fread() does not wait for a pipe to fill it. */
static bool read_more(words *self)
{
    if (self->ended)
        return false;
    ssize_t count =
        read(self->descriptor, self->buffer + self->end, sizeof self->buffer - self->end);
    if (count < 0) {
        print_error("cannot read %s: %s", self->name, strerror(errno));
        self->failed = true;
    }
    self->ended = count <= 0;
    self->end += self->ended ? 0 : (size_t)count;
    self->bytes_read += self->ended ? 0 : count;
    return !self->ended;
}

static int next_byte(words *self)
{
    if (self->at == self->end) {
        self->at = self->end = 0;
        if (!read_more(self))
            return EOF;
    }
    return self->buffer[self->at++];
}

/* VCD is ASCII. PowerShell's ">" makes UTF-16 of it, where the rest can only be in names. */
static int next_wide_character(words *self)
{
    if (self->formatted_count)
        return self->formatted[--self->formatted_count];
    int first = next_byte(self);
    int second = next_byte(self);
    if (first == EOF || second == EOF)
        return EOF;
    int unit = self->is_big_endian ? first << 8 | second : second << 8 | first;
    if (unit < 0x80)
        return unit;
    if (unit >= 0xD800 && unit < 0xE000)
        return '?';
    self->formatted[self->formatted_count++] = (unsigned char)(0x80 | (unit & 0x3F));
    if (unit < 0x800)
        return 0xC0 | unit >> 6;
    self->formatted[self->formatted_count++] = (unsigned char)(0x80 | (unit >> 6 & 0x3F));
    return 0xE0 | unit >> 12;
}

static inline int next_character(words *self)
{
    int c = self->unit_size == 1 ? next_byte(self) : next_wide_character(self);
    self->next_line += c == '\r' || (c == '\n' && !self->after_return);
    self->after_return = c == '\r';
    return c;
}

static bool take_mark(words *self, const char *mark)
{
    size_t size = strlen(mark);
    if (self->end - self->at < size || memcmp(self->buffer + self->at, mark, size) != 0)
        return false;
    self->at += size;
    return true;
}

/* Without a mark, UTF-16 shows in the zeros that go with its first two characters. */
static void detect_encoding(words *self)
{
    while (self->end < 6 && read_more(self))
        continue;
    const unsigned char *start = self->buffer;
    bool is_little =
        take_mark(self, "\xFF\xFE") || (start[0] && !start[1] && start[2] && !start[3]);
    self->is_big_endian =
        !is_little && (take_mark(self, "\xFE\xFF") || (!start[0] && start[1] && !start[2]));
    self->unit_size = is_little || self->is_big_endian ? 2 : 1;
    while (self->unit_size == 1 && take_mark(self, "\xEF\xBB\xBF"))
        continue;
}

bool words_open(words *self, const char *path)
{
    bool is_input = strcmp(path, "-") == 0;
    memset(self, 0, sizeof *self);
    self->name = is_input ? "standard input" : path;
    self->line = self->next_line = 1;
    self->descriptor = is_input ? dup(STDIN_FILENO) : open(path, O_RDONLY);
    if (self->descriptor < 0)
        return REPORT_ERROR("cannot read %s: %s", self->name, strerror(errno));
    struct stat status;
    if (fstat(self->descriptor, &status) == 0 && S_ISREG(status.st_mode))
        self->file_size = status.st_size;
    detect_encoding(self);
    return !self->failed;
}

void words_close(words *self)
{
    if (self->descriptor >= 0)
        close(self->descriptor);
}

/* DOS ends a file with Ctrl-Z. */
static bool is_space(int c)
{
    return c == ' ' || (c >= '\t' && c <= '\r') || c == CTRL_Z;
}

static bool read_word(words *self, bool may_be_cut)
{
    int c = ' ';
    while (is_space(c))
        c = next_character(self);
    if (c != EOF)
        self->line = self->next_line;
    size_t length = 0;
    for (; c > ' '; c = next_character(self)) {
        if (length < LONGEST_WORD)
            self->text[length++] = (char)c;
        else if (!may_be_cut)
            return DAMAGED(self, "a word is longer than %d characters", LONGEST_WORD);
    }
    self->text[length] = '\0';
    self->length = length;
    if (c != EOF && !is_space(c))
        return DAMAGED(self,
                       "byte %02X is not text (a VCD is; unpack a .gz, or convert a .sr with "
                       "`sigrok-cli -O vcd`)",
                       c);
    return length > 0 && !self->failed;
}

bool words_next(words *self)
{
    return read_word(self, false);
}

bool words_need(words *self, const char *what)
{
    return words_next(self) || DAMAGED(self, "the file ends inside %s", what);
}

bool words_skip_section(words *self)
{
    char keyword[32];
    snprintf(keyword, sizeof keyword, "%.31s", self->text);
    long long line = self->line;
    while (read_word(self, true))
        if (word_is(self, "$end"))
            return true;
    self->line = line;
    return DAMAGED(self, "%s has no $end", keyword);
}

double words_share_read(const words *self)
{
    long long taken = self->bytes_read - (long long)(self->end - self->at);
    return self->file_size ? (double)taken / (double)self->file_size : PROGRESS_UNKNOWN;
}

bool word_is(const words *self, const char *text)
{
    return strcmp(self->text, text) == 0;
}
