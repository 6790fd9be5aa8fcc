#include "format/clone/capabilities.h"

#include "format/text.h"

#include <string.h>

static const char *const sections[] = {"prot",     "type",   "model",     "cmds",    "vcp",
                                       "mccs_ver", "mswhql", "asset_eep", "mpu_ver", "vcpname"};

static bool is_word_character(char c)
{
    return text_is_digit(c) || c == '_' || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z');
}

static size_t word_length(const char *text)
{
    size_t length = 0;
    while (is_word_character(text[length]))
        length++;
    return length;
}

const char *capabilities_section(const char *text, const char *name)
{
    for (; *text; text++) {
        const char *rest = text;
        if (text_take(&rest, name) && *(rest = text_skip_spaces(rest)) == '(')
            return rest + 1;
    }
    return NULL;
}

/* Prose has "the model (a CRT)", so only "vcp" may stand apart from its parenthesis. */
static bool begins_section(const char *text)
{
    for (size_t i = 0; i < sizeof sections / sizeof sections[0]; i++) {
        const char *rest = text;
        if (text_take(&rest, sections[i]) && *rest == '(')
            return true;
    }
    return text_take(&text, "vcp (") && text_hex_run(text_skip_spaces(text)) % 2 == 0 &&
           text_is_digit(*text_skip_spaces(text));
}

static const char *next_section(const char *text)
{
    while (*text && !begins_section(text))
        text++;
    return *text ? text : NULL;
}

bool capabilities_resemble(const char *text)
{
    return next_section(text) != NULL;
}

long capabilities_depth(const char *text, size_t size)
{
    long depth = 0;
    for (size_t i = 0; i < size; i++)
        depth += (text[i] == '(') - (text[i] == ')');
    return depth;
}

/* A string ends at the quote that it began with, or else where its last section has closed. */
static const char *find_end(const char *start, char before)
{
    const char *quote = before && strchr("\"'`", before) ? strchr(start, before) : NULL;
    if (quote)
        return quote;
    const char *last = start;
    for (const char *next = start; (next = next_section(next)); next++)
        last = next;
    long depth = 0;
    const char *at = start;
    for (; *at; at++) {
        depth += (*at == '(') - (*at == ')');
        if (at > last && *at == ')' && depth <= 0 && at[1 + word_length(at + 1)] != '(' &&
            at[1] != ')')
            return at + 1;
    }
    return at;
}

static bool has_adjacent_sections(const char *text)
{
    for (; (text = strchr(text, ')')); text++)
        if (begins_section(text_skip_spaces(text + 1)))
            return true;
    return false;
}

line_span capabilities_find(const char *line)
{
    const char *first = next_section(line);
    while (first && first > line && is_word_character(first[-1]))
        first = next_section(first + 1);
    if (!first)
        return (line_span){0};
    const char *start = first;
    for (const char *at = first; at > line && strchr("( ", at[-1]); at--)
        if (at[-1] == '(')
            start = at - 1;
    const char *end = find_end(start, start > line ? start[-1] : '\0');
    const char *codes = capabilities_section(first, "vcp");
    bool has_codes = codes && (start < first || strcspn(codes, "()") > strlen("10 12"));
    if (!has_adjacent_sections(first) && !has_codes)
        return (line_span){0};
    return (line_span){(size_t)(start - line), (size_t)(end - line)};
}

bool capabilities_may_continue(const char *line)
{
    line = text_skip_spaces(line);
    if (!*line || strchr(line, ':') || (*line == '(' && begins_section(line + 1)))
        return false;
    const char *rest = line + strspn(line, "0123456789ABCDEFabcdef ");
    rest += word_length(rest);
    return *rest ? *rest == '(' || *rest == ')' || (*rest == '.' && strchr(rest, ')'))
                 : strspn(line, "0123456789ABCDEFabcdef ") == strlen(line);
}

/* ---- What a string names ---- */

/* Some monitors leave out the spaces, and the parenthesis before the next section's name. */
static size_t count_code_digits(const char *word)
{
    size_t length = word_length(word);
    size_t digits = text_hex_run(word);
    if (digits == length)
        return digits;
    return strspn(word, "0123456789ABCDEF") / 2 * 2;
}

typedef struct code_list {
    feature_facts *all;
    feature_facts *last; /* This is the feature whose values a parenthesis would open. */
    long depth;
} code_list;

static void add_codes(code_list *self, const char *digits, size_t count)
{
    for (size_t i = 0; i + 1 < count || (count == 1 && i == 0); i += 2) {
        int code = text_hex_digit(digits[i]);
        code = count == 1 ? code : code * 16 + text_hex_digit(digits[i + 1]);
        if (self->depth == 0) {
            self->last = &self->all[code];
            self->last->is_named = true;
        } else if (self->depth == 1 && self->last) {
            facts_add_listed(self->last, (uint8_t)code);
        }
    }
}

/* Returns where the list ends. */
static const char *read_codes(feature_facts *all, const char *at)
{
    code_list list = {.all = all};
    while (*at && list.depth >= 0) {
        text_take(&at, "0x");
        size_t length = word_length(at);
        size_t digits = count_code_digits(at);
        add_codes(&list, at, digits);
        if (digits < length && *text_skip_spaces(at + length) == '(')
            break;
        list.depth += (*at == '(') - (*at == ')');
        at += length ? length : *at != '\0';
    }
    return at;
}

uint16_t capabilities_parse_version(const char *text)
{
    uint32_t major = 0;
    uint32_t minor = 0;
    text = text_skip_spaces(text);
    if (!text_take_number(&text, &major))
        return 0;
    if (!text_take(&text, ".") && major >= 100) {
        minor = major % 100;
        major /= 100;
    } else {
        text_take_number(&text, &minor);
    }
    return major <= UINT8_MAX && minor <= UINT8_MAX ? (uint16_t)(major << 8 | minor) : 0;
}

void capabilities_add_facts(struct monitor_profile *profile, const char *text)
{
    for (const char *at = text; (at = capabilities_section(at, "vcp"));)
        at = read_codes(profile->facts, at);
    const char *version = capabilities_section(text, "mccs_ver");
    const char *type = capabilities_section(text, "type");
    if (version && capabilities_parse_version(version))
        profile->mccs_version = capabilities_parse_version(version);
    if (type)
        profile->is_crt = text_take(&type, "crt");
}

bool capabilities_set(struct monitor_profile *profile, const char *place, const void *bytes,
                      size_t size, crtmcu_error *error)
{
    char text[sizeof profile->capabilities + 1] = "";
    if (size > sizeof profile->capabilities)
        return FAIL(error,
                    "%s: the capabilities have %zu bytes, more than the %zu that fit a clone",
                    place, size, sizeof profile->capabilities);
    memcpy(profile->capabilities, bytes, size);
    profile->capabilities_size = size;
    for (size_t i = 0; i < size; i++)
        text[i] = (char)(profile->capabilities[i] < ' ' ? ' ' : profile->capabilities[i]);
    capabilities_add_facts(profile, text);
    return true;
}
