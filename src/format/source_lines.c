#include "format/source_lines.h"

#include "format/text.h"

#include <string.h>

typedef struct path {
    const char *start;
    const char *end;
} path;

static bool is_separator(char c)
{
    return c == '/' || c == '\\';
}

/* Removes the last component and gives it. It is empty once none is left, or at "..". */
static path take_last(path *rest)
{
    for (;;) {
        while (rest->end > rest->start && is_separator(rest->end[-1]))
            rest->end--;
        path last = {rest->end, rest->end};
        while (last.start > rest->start && !is_separator(last.start[-1]))
            last.start--;
        rest->end = last.start;
        if (last.end - last.start == 2 && memcmp(last.start, "..", 2) == 0)
            last.end = last.start;
        if (last.end - last.start != 1 || *last.start != '.')
            return last;
    }
}

/*
 * Scores how well two paths match: 0 unless one ends in the other, more for each shared component,
 * and one more if they are equal.
 */
static size_t match_score(path wanted, const char *file)
{
    path known = {file, file + strlen(file)};
    for (size_t shared = 0;; shared++) {
        path a = take_last(&wanted);
        path b = take_last(&known);
        size_t a_length = (size_t)(a.end - a.start);
        size_t b_length = (size_t)(b.end - b.start);
        if (!a_length || !b_length)
            return shared ? 2 * shared + (a_length == b_length) : 0;
        if (a_length != b_length || memcmp(a.start, b.start, a_length) != 0)
            return 0;
    }
}

static bool find_file(const debug_info *debug, path wanted, size_t *file, crtmcu_error *error)
{
    size_t best = 0;
    const char *tied_file = NULL;
    for (size_t i = 0; i < debug->file_count; i++) {
        size_t score = debug->files[i] ? match_score(wanted, debug->files[i]) : 0;
        if (score > best) {
            best = score;
            *file = i;
            tied_file = NULL;
        } else if (score && score == best) {
            tied_file = debug->files[i];
        }
    }
    int length = (int)(wanted.end - wanted.start > 100 ? 100 : wanted.end - wanted.start);
    if (!best)
        return FAIL(error, "no code comes from a file named \"%.*s\"", length, wanted.start);
    return !tied_file || FAIL(error, "\"%.*s\" may be %.100s or %.100s; give more of its path",
                              length, wanted.start, debug->files[*file], tied_file);
}

bool is_source_line(const char *text)
{
    const char *colon = strrchr(text, ':');
    const char *end = colon ? colon + 1 : text;
    uint32_t line;
    return colon && colon > text && text_take_number(&end, &line) && !*end;
}

bool source_line_find(const debug_info *debug, const char *text, uint16_t *address,
                      crtmcu_error *error)
{
    if (!debug->at)
        return FAIL(error, "cannot look up \"%.100s\": no debug file (ld65 --dbgfile) is loaded",
                    text);
    const char *colon = strrchr(text, ':');
    const char *digits = colon + 1;
    uint32_t line = 0;
    text_take_number(&digits, &line);
    size_t file = 0;
    if (!find_file(debug, (path){text, colon}, &file, error))
        return false;
    const address_info *best = NULL;
    for (const address_info *each = debug->at; each < debug->at + SYMBOL_ADDRESSES; each++)
        if (each->is_instruction && each->line && each->file == file && each->line >= line &&
            (!best || each->line < best->line))
            best = each;
    if (!best)
        return FAIL(error, "%.100s has no code at or after line %u", debug->files[file],
                    (unsigned)line);
    *address = (uint16_t)(best - debug->at);
    return true;
}
