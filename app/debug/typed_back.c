#include "debug/typed_back.h"

#include "debug/commands.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char decimal[] = "0123456789";
static const char hex[] = "0123456789ABCDEFabcdef";

enum { ADDRESS_DIGITS = 4, LONGEST_NAME = 128 };

static size_t word_length(const char *text)
{
    size_t length = 0;
    while (isalnum((unsigned char)text[length]) || text[length] == '_')
        length++;
    return length;
}

/* The next word or number, with any $ or % before it. Quoted text is passed over. */
static const char *next_word(const char *at, size_t *length)
{
    for (; *at; at++) {
        const char *close = *at == '"' || *at == '\'' ? strchr(at + 1, *at) : NULL;
        size_t mark = *at == '$' || *at == '%';
        *length = mark + word_length(at + mark);
        if (*length > mark)
            return at;
        at = close ? close : at;
    }
    return NULL;
}

/* Past the format of `x/8b` or `print/x`, and gdb's star before an address. */
static size_t start_of_place(const char *text, typed_kind kind)
{
    size_t at = *text == '/' ? strcspn(text, " \t") : 0;
    return at + strspn(text + at, kind == TYPED_CODE ? " \t*" : " \t");
}

static bool ends_place(char c)
{
    return strchr(" ,@=", c);
}

/* ---- Simplifying ---- */

static void replace(char *at, size_t length, const char *with, size_t room)
{
    size_t rest = strlen(at + length) + 1;
    if (strlen(with) + rest > room)
        return;
    memmove(at + strlen(with), at + length, rest);
    while (*with)
        *at++ = *with++;
}

/* The length of " (42)", or of " <main+3>" and " at main.c:12", after a number in hex. */
static size_t remark_length(const char *text)
{
    const char *at = text;
    if (strncmp(at, " (", 2) == 0 && isdigit((unsigned char)at[2])) {
        at += 2 + strspn(at + 2, "0123456789 or-");
        return *at == ')' ? (size_t)(at + 1 - text) : 0;
    }
    if (strncmp(at, " <", 2) == 0 && word_length(at + 2)) {
        const char *end = at + 2 + strcspn(at + 2, " <>");
        at = *end == '>' && (!end[1] || ends_place(end[1])) ? end + 1 : at;
    }
    const char *colon = strncmp(at, " at ", 4) == 0 ? strchr(at, ':') : NULL;
    return (size_t)((colon ? colon + 1 + strspn(colon + 1, decimal) : at) - text);
}

/* The length of a "NAME+3" that is how `address` is printed, or 0. */
static size_t printed_name_length(const session *self, const char *text, uint16_t *address)
{
    char name[LONGEST_NAME];
    size_t length = word_length(text);
    snprintf(name, sizeof name, "%.*s", (int)length, text);
    if (!length || isdigit((unsigned char)*text) ||
        !crtmcu_parse_address(self->machine, name, address, NULL))
        return 0;
    size_t digits = text[length] == '+' ? strspn(text + length + 1, decimal) : 0;
    unsigned long wanted = digits ? strtoul(text + length + 1, NULL, 10) : 0;
    unsigned offset = 0;
    *address = (uint16_t)(*address + wanted);
    const char *holder = crtmcu_symbol_at(self->machine, *address, &offset);
    return holder && offset == wanted ? length + digits + (digits > 0) : 0;
}

/* Gives the size of the variable in a place such as "table+3", or 0 if it is no such place. */
static unsigned offset_variable(session *self, const char *text, size_t *length, uint16_t *address)
{
    char name[LONGEST_NAME];
    *length = printed_name_length(self, text, address);
    if (*length <= word_length(text) || !ends_place(text[*length]))
        return 0;
    snprintf(name, sizeof name, "%.*s", (int)word_length(text), text);
    const crtmcu_value *value = crtmcu_debugger_evaluate(self->debugger, name, NULL);
    return value && value->address >= 0 && !value->is_whole && !value->is_compound ? value->size
                                                                                   : 0;
}

void simplify_typed(session *self, typed_kind kind, char *text, size_t size)
{
    size_t length = 0;
    for (const char *word = text; (word = next_word(word, &length)); word += length)
        if (*word == '$' && length > 2 && strspn(word + 1, hex) == length - 1)
            replace(text + (word - text) + length, remark_length(word + length), "", size);
    char *place = text + start_of_place(text, kind);
    uint16_t address = 0;
    if (*place == '<') {
        length = printed_name_length(self, place + 1, &address);
        length = length && place[length + 1] == '>' ? length + 2 : 0;
    } else {
        /* A variable of two bytes may be a pointer, as in `x sp+1`. */
        unsigned bytes = kind == TYPED_PLACE ? offset_variable(self, place, &length, &address) : 0;
        length = bytes && bytes != 2 ? length : 0;
    }
    char spelled[8];
    snprintf(spelled, sizeof spelled, "$%04X", address);
    if (length)
        replace(place, length, spelled, size - (size_t)(place - text));
}

/* ---- Warnings ---- */

static bool ends_with(const char *text, const char *end, const char *word)
{
    size_t length = strlen(word);
    return (size_t)(end - text) >= length && strncasecmp(end - length, word, length) == 0 &&
           (end - length == text || !word_length(end - length - 1));
}

/* Whether what comes before the number shows that it is an address. */
static bool is_used_as_address(const char *text, const char *number)
{
    const char *end = number;
    while (end > text && end[-1] == ' ')
        end--;
    if (end > text && end[-1] == '*') {
        for (end--; end > text && end[-1] == ' ';)
            end--;
        return end == text || !(word_length(end - 1) || strchr(")]'", end[-1])) ||
               ends_with(text, end, "if") || (*text == '/' && end == text + strcspn(text, " "));
    }
    if (ends_with(text, end, "word(") || ends_with(text, end, "jmp") ||
        ends_with(text, end, "jsr") || ends_with(text, end, "/a"))
        return true;
    const char *operator_end = end;
    while (end > text && strchr("=!<> ", end[-1]))
        end--;
    return end < operator_end && ends_with(text, end, "pc");
}

/* Where there is source, a small number is a line. No file has as many lines as ROM has bytes. */
static phrase line_warning(session *self, const char *number, int digits, const char *file)
{
    phrase made = {""};
    phrase line;
    uint16_t address = 0;
    const crtmcu_chip *chip = crtmcu_chip_of(self->machine);
    snprintf(line.text, sizeof line.text, "%.300s:%.*s", file, digits, number);
    if (digits == ADDRESS_DIGITS &&
        (strtoul(number, NULL, 16) - chip->rom_base < chip->rom_size ||
         !crtmcu_parse_address(self->machine, line.text, &address, NULL)))
        phrase_extend(&made,
                      "Warning: %.*s is read as a line of %s; for the address, write $%.*s.\n",
                      digits, number, file, digits, number);
    return made;
}

static phrase number_warning(session *self, const char *number, size_t digits, bool may_be_line)
{
    phrase made = {""};
    snprintf(made.text, sizeof made.text, "%.*s", (int)digits, number);
    const char *file = may_be_line ? file_of_line_number(self, made.text) : NULL;
    if (file)
        return line_warning(self, number, (int)digits, file);
    app_error warning;
    if (is_doubtful_decimal(self->machine, made.text, &warning))
        snprintf(made.text, sizeof made.text, "Warning: %.300s.\n", warning.message);
    else
        *made.text = '\0';
    return made;
}

phrase typed_warning(session *self, typed_kind kind, const char *text)
{
    phrase made = {""};
    const char *place = kind == TYPED_EXPRESSION ? NULL : text + start_of_place(text, kind);
    size_t length = 0;
    uint16_t address = 0;
    if (kind == TYPED_PLACE && offset_variable(self, place, &length, &address) == 2)
        phrase_extend(&made,
                      "Warning: %.*s adds to the variable's value; for its second byte, write "
                      "$%04X.\n",
                      (int)length, place, address);
    for (const char *word = text; !*made.text && (word = next_word(word, &length));
         word += length) {
        bool is_whole = word == place && ends_place(word[length]);
        if (strspn(word, decimal) == length && (is_whole || is_used_as_address(text, word)))
            made =
                number_warning(self, word, length, is_whole && kind == TYPED_CODE && word == text);
    }
    return made;
}

void hint_at_hex(const char *text, app_error *error)
{
    size_t length = 0;
    for (const char *word = text; (word = next_word(word, &length)); word += length) {
        char quoted[ADDRESS_DIGITS + 3];
        size_t digits = strspn(word, decimal);
        if (length < 2 || length > ADDRESS_DIGITS || strspn(word, hex) != length ||
            digits == length)
            continue;
        /* An expression's error quotes from the first letter on. */
        snprintf(quoted, sizeof quoted, "\"%.*s", (int)length, word);
        bool is_quoted = strstr(error->message, quoted);
        snprintf(quoted, sizeof quoted, "\"%.*s", (int)(length - digits), word + digits);
        if (is_quoted || strstr(error->message, quoted)) {
            app_error cause = *error;
            set_error(error, "%s (in hex, write $%.*s)", cause.message, (int)length, word);
            return;
        }
    }
}
