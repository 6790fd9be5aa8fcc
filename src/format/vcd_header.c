#include "format/vcd_header.h"

#include "format/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_SIGNALS = 1000000, MAX_NAME_MB = 64, MAX_PATH_LENGTH = 4096, MAX_SCOPE_DEPTH = 256 };

typedef struct parser {
    vcd_header *header;
    vcd_lexer *in;
    size_t capacity;
    size_t name_bytes;
    char path[MAX_PATH_LENGTH + 1]; /* the open scopes, each followed by a dot */
    size_t scope_ends[MAX_SCOPE_DEPTH + 1];
    size_t depth;
} parser;

/* Joins the words up to $end. sigrok leaves the spaces in a channel's name. */
static bool read_rest(vcd_lexer *in, const char *keyword, char *text, size_t size)
{
    size_t used = 0;
    text[0] = '\0';
    while (lexer_require(in, keyword) && !lexer_word_is(in, "$end")) {
        if (lexer_word_is(in, "$var") || lexer_word_is(in, "$scope") ||
            lexer_word_is(in, "$upscope") || lexer_word_is(in, "$enddefinitions"))
            return FAIL_AT_WORD(in, "the %s before this %s has no $end", keyword, in->text);
        const char *gap = used && in->text[0] != '[' ? " " : "";
        used += (size_t)snprintf(text + used, size - used, "%s%s", gap, in->text);
        if (used >= size)
            return FAIL_AT_WORD(in,
                                "%s is too long (a name with its scopes may have %d characters)",
                                keyword, MAX_PATH_LENGTH);
    }
    return !in->failed;
}

static bool read_timescale(parser *self)
{
    static const char *const units[] = {"fs", "ps", "ns", "us", "ms", "s"};
    char text[MAX_PATH_LENGTH];
    if (!read_rest(self->in, "$timescale", text, sizeof text))
        return false;
    const char *unit = text;
    double fs = 0;
    text_take_real(&unit, &fs);
    unit += *unit == ' ';
    for (size_t i = 0; i < sizeof units / sizeof units[0]; i++) {
        if (text_equal_nocase(unit, units[i]) && fs >= 1 && fs <= 1e18) {
            self->header->tick_fs = (uint64_t)(fs + 0.25);
            return true;
        }
        fs *= 1000;
    }
    return FAIL_AT_WORD(self->in, "\"%.40s\" is not a timescale, such as 10 ns", text);
}

static bool open_scope(parser *self)
{
    if (self->depth == MAX_SCOPE_DEPTH)
        return FAIL_AT_WORD(self->in, "scopes are nested more than %d deep", MAX_SCOPE_DEPTH);
    size_t end = self->scope_ends[self->depth];
    if (!lexer_require(self->in, "$scope") ||
        !read_rest(self->in, "$scope", self->path + end, sizeof self->path - end))
        return false;
    end += strlen(self->path + end);
    if (end == MAX_PATH_LENGTH)
        return FAIL_AT_WORD(self->in, "the scopes' names have over %d characters", MAX_PATH_LENGTH);
    self->path[end] = '.';
    self->scope_ends[++self->depth] = end + 1;
    return true;
}

static bool close_scope(parser *self)
{
    if (self->depth == 0)
        return FAIL_AT_WORD(self->in, "$upscope has no $scope");
    self->depth--;
    return lexer_skip_section(self->in);
}

/* "[7:0]" is cut off. A lone "[3]" stays in the name, since it tells a bus's wires apart. */
static void take_range(vcd_signal *signal, char *name)
{
    signal->left = signal->width - 1;
    char *bracket = strrchr(name, '[');
    if (!bracket)
        return;
    char *end = NULL;
    long left = strtol(bracket + 1, &end, 10);
    if (*end != ':')
        return;
    long right = strtol(end + 1, &end, 10);
    if (strcmp(end, "]") != 0 || left != (int32_t)left || right != (int32_t)right)
        return;
    *bracket = '\0';
    signal->left = left;
    signal->right = right;
}

static bool keep_signal(parser *self, vcd_signal signal, const char *code)
{
    vcd_header *header = self->header;
    size_t code_size = strlen(code) + 1;
    size_t path_size = strlen(self->path) + 1;
    self->name_bytes += code_size + path_size;
    if (header->count == MAX_SIGNALS || self->name_bytes > (size_t)MAX_NAME_MB << 20)
        return FAIL_AT_WORD(self->in, "there are over %d signals or %d MB of names (dump fewer)",
                            MAX_SIGNALS, MAX_NAME_MB);
    if (header->count == self->capacity) {
        self->capacity = 2 * self->capacity + 16;
        vcd_signal *grown = realloc(header->signals, self->capacity * sizeof *grown);
        if (!grown)
            return FAIL_AT_WORD(self->in, "out of memory");
        header->signals = grown;
    }
    signal.code = malloc(code_size + path_size);
    if (!signal.code)
        return FAIL_AT_WORD(self->in, "out of memory");
    memcpy(signal.code, code, code_size);
    signal.path = memcpy(signal.code + code_size, self->path, path_size);
    signal.name = signal.path + self->scope_ends[self->depth];
    header->signals[header->count++] = signal;
    return true;
}

static bool read_signal(parser *self)
{
    vcd_lexer *in = self->in;
    if (!lexer_require(in, "$var"))
        return false;
    vcd_signal signal = {.is_real = strstr(in->text, "real") != NULL};
    if (!lexer_require(in, "$var"))
        return false;
    char *end = NULL;
    signal.width = strtol(in->text, &end, 10);
    if (*end || signal.width < 0)
        return FAIL_AT_WORD(in, "\"%.40s\" is not a width in bits", in->text);
    if (!lexer_require(in, "$var"))
        return false;
    char code[256];
    if (in->length >= sizeof code)
        return FAIL_AT_WORD(in, "an identifier is longer than %zu characters", sizeof code - 1);
    memcpy(code, in->text, in->length + 1);
    size_t scope_end = self->scope_ends[self->depth];
    char *name = self->path + scope_end;
    if (!read_rest(in, "$var", name, sizeof self->path - scope_end))
        return false;
    if (!*name)
        return FAIL_AT_WORD(in, "$var needs a type, a width, an identifier and a name");
    take_range(&signal, name);
    return keep_signal(self, signal, code);
}

static bool read_declaration(parser *self)
{
    vcd_lexer *in = self->in;
    if (lexer_word_is(in, "$var"))
        return read_signal(self);
    if (lexer_word_is(in, "$scope"))
        return open_scope(self);
    if (lexer_word_is(in, "$upscope"))
        return close_scope(self);
    if (lexer_word_is(in, "$timescale"))
        return read_timescale(self);
    /* sigrok-cli prints "META samplerate: 1000000" before a file that it converts. */
    if (lexer_word_is(in, "META"))
        return lexer_require(in, "META") && lexer_require(in, "a META line");
    if (in->text[0] != '$' || lexer_word_is(in, "$end"))
        return FAIL_AT_WORD(in, "\"%.40s\" is not a VCD declaration, such as $var", in->text);
    return lexer_skip_section(in);
}

static int compare_codes(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

bool vcd_header_read(vcd_header *self, vcd_lexer *in)
{
    parser state = {.header = self, .in = in};
    bool is_empty = true;
    for (; lexer_next(in) && !lexer_word_is(in, "$enddefinitions"); is_empty = false)
        if (!read_declaration(&state))
            return false;
    if (is_empty && !lexer_word_is(in, "$enddefinitions"))
        return FAIL_AT_WORD(in, "the file is empty");
    if (in->failed || !lexer_word_is(in, "$enddefinitions"))
        return FAIL_AT_WORD(in, "the file ends before $enddefinitions");
    if (!self->tick_fs)
        return FAIL_AT_WORD(in,
                            "there is no $timescale (add one, such as \"$timescale 1 ns $end\")");
    return vcd_header_index(self, in) && lexer_require(in, "$enddefinitions") &&
           (lexer_word_is(in, "$end") || FAIL_AT_WORD(in, "$enddefinitions has no $end"));
}

bool vcd_header_declare(vcd_header *self, vcd_lexer *in, const char *name, long width, bool is_real)
{
    /* A CSV has few columns, so the list grows each time. */
    parser state = {.header = self, .in = in, .capacity = self->count};
    char code[24];
    snprintf(code, sizeof code, "%zu", self->count);
    snprintf(state.path, sizeof state.path, "%s", name);
    return keep_signal(&state, (vcd_signal){.width = width, .left = width - 1, .is_real = is_real},
                       code);
}

bool vcd_header_index(vcd_header *self, vcd_lexer *in)
{
    if (!self->count)
        return FAIL_AT_WORD(in, "no signal is declared");
    self->codes = malloc(self->count * sizeof *self->codes);
    if (!self->codes)
        return FAIL_AT_WORD(in, "out of memory");
    for (size_t i = 0; i < self->count; i++)
        self->codes[i] = self->signals[i].code;
    qsort(self->codes, self->count, sizeof *self->codes, compare_codes);
    return true;
}

void vcd_header_free(vcd_header *self)
{
    for (size_t i = 0; i < self->count; i++)
        free(self->signals[i].code);
    free(self->signals);
    free(self->codes);
}

/* Equal keys take the same path through the search, and so find the same one of several. */
const char *vcd_header_code(const vcd_header *self, const char *code)
{
    const char **found = bsearch(&code, self->codes, self->count, sizeof code, compare_codes);
    return found ? *found : NULL;
}
