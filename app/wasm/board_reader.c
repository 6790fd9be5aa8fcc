#include "wasm/board_reader.h"

#include "script/lua_text.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_DEPTH = 32, MAX_BLOCKS = 200000, LARGEST_FILE_MB = 1 };

#define SPACE " \t\r\n\f\v"

typedef struct block {
    struct block *next;
    max_align_t bytes[];
} block;

struct board_reader {
    const char *at;
    int depth;
    bool is_skipping; /* over the body of a function, which runs later */
    board_value *variables;
    block *blocks;
    size_t block_count;
    board_callback *callback;
    void *user;
    app_error *error;
};

bool board_needs_lua(const char *what, app_error *error)
{
    return FAIL(error,
                "%s needs Lua, which this page lacks. Keep to calls of part, wire, reading and "
                "reference_board with plain values, or open the board in `crtmcu serve`",
                what);
}

static void *allocate(board_reader *self, size_t size)
{
    block *fresh = self->block_count++ < MAX_BLOCKS ? calloc(1, sizeof *fresh + size) : NULL;
    if (!fresh) {
        set_error(self->error, "the board is too large");
        return NULL;
    }
    fresh->next = self->blocks;
    self->blocks = fresh;
    return fresh->bytes;
}

/* ---- Words ---- */

static const char *past_comment(const char *at)
{
    size_t level = *at == '[' ? strspn(at + 1, "=") : 0;
    if (*at != '[' || at[level + 1] != '[')
        return at + strcspn(at, "\r\n");
    for (const char *end = at; (end = strchr(end + 1, ']'));)
        if (strspn(end + 1, "=") == level && end[level + 1] == ']')
            return end + level + 2;
    return at + strlen(at);
}

static char peek(board_reader *self)
{
    while (self->at += strspn(self->at, SPACE), strncmp(self->at, "--", 2) == 0)
        self->at = past_comment(self->at + 2);
    return *self->at;
}

static size_t name_length(board_reader *self)
{
    size_t length = 0;
    if (!isdigit((unsigned char)peek(self)))
        while (isalnum((unsigned char)self->at[length]) || self->at[length] == '_')
            length++;
    return length;
}

static bool take(board_reader *self, const char *word)
{
    size_t length = name_length(self);
    bool is_next = strlen(word) == (length ? length : 1) && !strncmp(self->at, word, strlen(word));
    self->at += is_next ? strlen(word) : 0;
    return is_next;
}

static bool refuse(board_reader *self)
{
    if (!peek(self))
        return FAIL(self->error, "the file ends too early");
    char what[64];
    int length = (int)strcspn(self->at, "\r\n");
    snprintf(what, sizeof what, "\"%.*s\" is a mistake, or", length < 30 ? length : 30, self->at);
    return board_needs_lua(what, self->error);
}

static bool expect(board_reader *self, const char *word)
{
    return take(self, word) || refuse(self);
}

static const char *read_name(board_reader *self)
{
    size_t length = name_length(self);
    char *name = length || refuse(self) ? allocate(self, length + 1) : NULL;
    if (name)
        memcpy(name, self->at, length);
    self->at += length;
    return name;
}

/* ---- Values ---- */

static bool read_string(board_reader *self, board_value *value)
{
    char quote = *self->at++;
    const char *end = self->at;
    while (*end && *end != quote)
        end += *end == '\\' && end[1] ? 2 : 1;
    char *out = allocate(self, (size_t)(end - self->at) + 1);
    *value = (board_value){.kind = VALUE_STRING, .text = out};
    while (out && *self->at != quote) {
        const char *at = self->at;
        if (!*at || *at == '\n' || *at == '\r')
            return FAIL(self->error, "a string lacks its closing %c", quote);
        if (*at == '\\' && at[1] == 'z') {
            self->at += 2 + strspn(at + 2, SPACE);
            continue;
        }
        if (*at == '\\' && (!at[1] || !strchr("\\\"'", at[1])))
            return refuse(self);
        self->at += *at == '\\';
        *out++ = *self->at++;
    }
    self->at += out != NULL;
    return out != NULL;
}

static bool read_number(board_reader *self, board_value *value)
{
    enum { LONGEST = 32 };
    char *end = NULL;
    double number = strtod(self->at, &end);
    char *text = end > self->at || refuse(self) ? allocate(self, LONGEST) : NULL;
    if (!text)
        return false;
    snprintf(text, LONGEST, "%.14g", number);
    *value = (board_value){.kind = VALUE_NUMBER, .text = text, .number = number};
    self->at = end;
    return true;
}

static bool read_value(board_reader *self, board_value *value);
static bool read_block(board_reader *self);

static bool read_key(board_reader *self, const char **key)
{
    if (take(self, "[")) {
        board_value named = {0};
        bool is_read = read_value(self, &named) && expect(self, "]") && expect(self, "=");
        *key = named.text;
        return is_read;
    }
    const char *before = self->at;
    size_t length = name_length(self);
    self->at += length;
    bool has_key = length && peek(self) == '=';
    self->at = before;
    *key = has_key ? read_name(self) : NULL;
    return !has_key || (*key && expect(self, "="));
}

/* The items of a table, or a call's arguments. */
static bool read_list(board_reader *self, const char *closer, board_value **first)
{
    for (board_value **link = first; !take(self, closer); link = &(*link)->next) {
        const char *key = NULL;
        *link = allocate(self, sizeof **link);
        if (!*link || (*closer == '}' && !read_key(self, &key)) || !read_value(self, *link))
            return false;
        (*link)->key = key;
        (*link)->next = NULL;
        if (!take(self, ",") && !take(self, ";"))
            return expect(self, closer);
    }
    return true;
}

static bool read_function(board_reader *self, board_value *value)
{
    if (!expect(self, "("))
        return false;
    if (!take(self, ")"))
        return board_needs_lua("a function with parameters", self->error);
    *value = (board_value){.kind = VALUE_FUNCTION, .text = self->at};
    bool was_skipping = self->is_skipping;
    self->is_skipping = true;
    bool is_read = read_block(self) && expect(self, "end");
    self->is_skipping = was_skipping;
    return is_read;
}

bool board_run(board_reader *self, const board_value *function)
{
    const char *caller = self->at;
    self->at = function->text;
    if (!read_block(self))
        return false;
    self->at = caller;
    return true;
}

static bool starts_arguments(board_reader *self)
{
    return peek(self) && strchr("(\"'{", *self->at);
}

static bool read_call(board_reader *self, const char *name, bool is_method, board_value *value)
{
    const char *began = self->at;
    board_value only = {0};
    board_value *arguments = take(self, "(") ? NULL : &only;
    if (arguments ? !read_value(self, &only) : !read_list(self, ")", &arguments))
        return false;
    board_value before = *value;
    *value = (board_value){0};
    if (self->is_skipping)
        return true;
    if (!is_method && before.kind == VALUE_FUNCTION)
        return board_run(self, &before);
    board_call call = {name, is_method ? &before : NULL, arguments, value};
    if (self->callback(self->user, self, &call, self->error))
        return true;
    self->at = began;
    return false;
}

/* A variable or a call, and any methods that are called on it. */
static bool read_named(board_reader *self, board_value *value, bool must_call)
{
    const char *began = self->at;
    const char *name = read_name(self);
    if (!name)
        return false;
    const board_value *known = self->variables;
    while (known && strcmp(known->key, name) != 0)
        known = known->next;
    *value = known ? *known : (board_value){0};
    bool is_call = starts_arguments(self);
    if (is_call && !read_call(self, name, false, value))
        return false;
    for (; take(self, ":"); is_call = true)
        if (!(name = read_name(self)) || !read_call(self, name, true, value))
            return false;
    if (is_call || (!must_call && (known || self->is_skipping)))
        return true;
    self->at = began;
    return refuse(self);
}

static bool read_any_value(board_reader *self, board_value *value)
{
    char next = peek(self);
    if (next == '"' || next == '\'')
        return read_string(self, value);
    if (isdigit((unsigned char)next) || next == '-' || next == '.')
        return read_number(self, value);
    if (take(self, "function"))
        return read_function(self, value);
    if (take(self, "{")) {
        *value = (board_value){.kind = VALUE_TABLE};
        return read_list(self, "}", &value->first);
    }
    bool is_true = take(self, "true");
    if (!is_true && !take(self, "false"))
        return read_named(self, value, false);
    *value = (board_value){.kind = VALUE_BOOLEAN, .text = is_true ? "true" : "false"};
    return true;
}

static bool descend(board_reader *self)
{
    return ++self->depth <= MAX_DEPTH || FAIL(self->error, "this is nested too deeply");
}

static bool read_value(board_reader *self, board_value *value)
{
    bool is_read = descend(self) && read_any_value(self, value);
    self->depth--;
    return is_read;
}

/* ---- Statements ---- */

static bool read_local(board_reader *self)
{
    bool is_function = take(self, "function");
    const char *name = read_name(self);
    board_value *value = name ? allocate(self, sizeof *value) : NULL;
    if (!value ||
        !(is_function ? read_function(self, value) : expect(self, "=") && read_value(self, value)))
        return false;
    value->key = name;
    value->next = self->variables;
    self->variables = value;
    return true;
}

static bool is_at_end_of_block(board_reader *self)
{
    return !peek(self) || (name_length(self) == 3 && strncmp(self->at, "end", 3) == 0);
}

static bool read_block(board_reader *self)
{
    board_value *outer = self->variables;
    bool is_read = descend(self);
    while (is_read && !is_at_end_of_block(self)) {
        board_value unused;
        is_read = take(self, ";") ||
                  (take(self, "local") ? read_local(self) : read_named(self, &unused, true));
    }
    self->variables = outer;
    self->depth--;
    return is_read;
}

static int line_of(const char *text, const char *place)
{
    int line = 1;
    for (const char *at = text; at < place; at++)
        line += *at == '\n' || (*at == '\r' && at[1] != '\n');
    return line;
}

bool board_read(const char *name, const void *bytes, size_t size, board_callback *callback,
                void *user, app_error *error)
{
    if (size > LARGEST_FILE_MB << 20)
        return FAIL(error, "%s is larger than a board file's limit of %d MB", name,
                    LARGEST_FILE_MB);
    char *text = malloc(lua_text_capacity(size));
    if (!text)
        return FAIL(error, "out of memory");
    if (!lua_text_decode(name, bytes, size, text, error)) {
        free(text);
        return false;
    }
    board_reader self = {.at = text, .callback = callback, .user = user, .error = error};
    bool is_read = read_block(&self) && (!peek(&self) || refuse(&self));
    if (!is_read)
        set_error(error, "%s:%d: %s", name, line_of(text, self.at), error->message);
    for (block *next; self.blocks; self.blocks = next) {
        next = self.blocks->next;
        free(self.blocks);
    }
    free(text);
    return is_read;
}
