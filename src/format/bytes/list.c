#include "format/bytes/list.h"

#include <string.h>

/* Fewer numbers than this among other words are no data: they may be a size or a date. */
enum { MIN_ROW = 8 };

typedef struct list_reading {
    text_reader *reader;
    list_sink *sink;
    void *context;
    crtmcu_error *error;
    byte_scanner scanner;
    size_t count;
    size_t end_line; /* the line at which the list ended, or 0 */
    bool has_marked;
    bool has_bare;
} list_reading;

/* Finds the bytes that follow a declaration or a label on the same line, or returns NULL. */
static const char *find_opening(const list_reading *self, const char *text)
{
    while ((text = scanner_next_start(text))) {
        byte_scanner trial = {.at = text, .is_decimal = self->scanner.is_decimal};
        size_t count = scanner_skip_row(&trial);
        bool is_open = !*trial.at && (strchr("{[(", text[-1]) || trial.at[-1] == ',');
        if (count >= MIN_ROW ? !*trial.at || scanner_is_closed(&trial) : count && is_open)
            return text;
        text = trial.at;
    }
    return NULL;
}

static bool refuse_word(const list_reading *self, const char *word)
{
    bool is_marked = text_take(&word, "0x");
    size_t digits = text_hex_run(word);
    if (text_word_length(word + digits))
        text_error_not_hex(self->reader, self->error, word[digits]);
    else if (is_marked && !digits)
        text_error(self->reader, self->error, "0x has no digits after it");
    else
        text_error(self->reader, self->error, "a hex digit is missing; write two for each byte");
    return false;
}

static bool take_row(list_reading *self)
{
    for (text_byte byte; scanner_next(&self->scanner, &byte); self->count++) {
        self->has_marked |= byte.spelling == BYTE_MARKED_HEX;
        self->has_bare |= byte.spelling == BYTE_BARE_HEX;
        if (self->has_marked && self->has_bare)
            return FAIL_AT_LINE(self->reader, self->error,
                                "only some of the numbers are marked as hex; mark all or none");
        if (!self->sink(self->context, &byte, self->error))
            return false;
    }
    if (scanner_is_closed(&self->scanner))
        self->end_line = self->reader->line;
    return !*self->scanner.at || self->end_line || refuse_word(self, self->scanner.at);
}

static bool read_line(list_reading *self, const char *line, size_t *other_lines)
{
    self->scanner.at = line;
    byte_scanner trial = self->scanner;
    size_t count = scanner_skip_row(&trial);
    bool is_inside = self->count && !self->end_line;
    bool is_whole = !*trial.at || (scanner_is_closed(&trial) && (count || is_inside));
    if (is_whole && !count && !trial.half && !is_inside) {
        self->scanner = trial;
        return true;
    }
    const char *start = line;
    if (!is_whole && count < (is_inside ? 1 : MIN_ROW / 2)) {
        start = find_opening(self, trial.at);
        if (resembles_byte_row(line) && (!start || count || is_inside))
            start = line;
    }
    if (start && (self->end_line || (is_inside && start != line)))
        return FAIL_AT_LINE(self->reader, self->error,
                            "a second series of bytes begins here; keep only one in the file");
    if (start) {
        self->scanner.at = start;
        return take_row(self);
    }
    ++*other_lines;
    if (is_inside)
        self->end_line = self->reader->line;
    const char *comment = strstr(line, "/*");
    self->scanner.comment_end = comment && !strstr(comment, "*/") ? "*/" : NULL;
    return true;
}

bool list_read(text_reader *reader, bool is_decimal, list_sink *sink, void *context,
               size_t *other_lines, crtmcu_error *error)
{
    list_reading self = {reader, sink, context, error,
                         .scanner = {.is_decimal = is_decimal, .may_wrap = true}};
    *other_lines = 0;
    text_rewind(reader);
    for (const char *line; (line = text_next_line(reader));)
        if (!read_line(&self, line, other_lines))
            return false;
    return !self.scanner.half ||
           FAIL(error, "%s has an odd number of hex digits (%zu); write two for each byte",
                reader->name, 2 * self.count + 1);
}
