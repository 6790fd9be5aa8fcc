#include "format/c_lexer.h"

#include "format/text.h"

#include <string.h>

static bool is_name_part(char c)
{
    return text_is_digit(c) || c == '_' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

static bool lies_ahead(const c_lexer *self, const char *text)
{
    return (size_t)(self->end - self->rest) >= strlen(text) && *self->rest == *text &&
           memcmp(self->rest, text, strlen(text)) == 0;
}

static void advance(c_lexer *self)
{
    if (self->rest < self->end)
        self->line += *self->rest++ == '\n';
}

static bool skip_comment(c_lexer *self)
{
    if (lies_ahead(self, "//")) {
        while (self->rest < self->end && *self->rest != '\n')
            self->rest++;
        return true;
    }
    if (!lies_ahead(self, "/*"))
        return false;
    for (self->rest += 2; self->rest < self->end && !lies_ahead(self, "*/");)
        advance(self);
    advance(self);
    advance(self);
    return true;
}

static void skip_quoted(c_lexer *self)
{
    char quote = *self->rest++;
    while (self->rest < self->end && *self->rest != quote && *self->rest != '\n') {
        if (*self->rest == '\\')
            advance(self);
        advance(self);
    }
    if (self->rest < self->end && *self->rest == quote)
        self->rest++;
}

static void skip_directive(c_lexer *self)
{
    for (self->rest++; lies_ahead(self, " ") || lies_ahead(self, "\t");)
        self->rest++;
    self->conditionals += lies_ahead(self, "if") || lies_ahead(self, "el") ||
                          lies_ahead(self, "endif") || lies_ahead(self, "include");
    while (self->rest < self->end && *self->rest != '\n') {
        if (*self->rest == '"') {
            skip_quoted(self);
        } else if (!skip_comment(self)) {
            self->rest += lies_ahead(self, "\\\r\n") ? 2 : lies_ahead(self, "\\\n");
            advance(self);
        }
    }
}

static void skip_spaces(c_lexer *self)
{
    while (self->rest < self->end) {
        if (*self->rest == '#')
            skip_directive(self);
        else if ((uint8_t)*self->rest <= ' ' || (uint8_t)*self->rest > '~')
            advance(self);
        else if (!skip_comment(self))
            return;
    }
}

void c_lexer_next(c_lexer *self)
{
    skip_spaces(self);
    self->text = self->rest;
    if (self->rest == self->end) {
        self->kind = C_TOKEN_END;
    } else if (is_name_part(*self->rest)) {
        self->kind = text_is_digit(*self->rest) ? C_TOKEN_NUMBER : C_TOKEN_NAME;
        while (self->rest < self->end && is_name_part(*self->rest))
            self->rest++;
    } else if (*self->rest == '"' || *self->rest == '\'') {
        self->kind = C_TOKEN_STRING;
        skip_quoted(self);
    } else {
        self->kind = *self->rest++;
    }
    self->length = (size_t)(self->rest - self->text);
}

c_lexer c_lexer_open(const source *file)
{
    const char *text = file->size ? (const char *)file->bytes : "";
    c_lexer self = {.rest = text, .end = text + file->size, .line = 1};
    c_lexer_next(&self);
    return self;
}

bool c_lexer_is(const c_lexer *self, const char *words)
{
    for (size_t length; self->kind == C_TOKEN_NAME && (length = strcspn(words, " "));
         words += length + (words[length] == ' '))
        if (length == self->length && memcmp(words, self->text, length) == 0)
            return true;
    return false;
}

bool c_lexer_take(c_lexer *self, char kind)
{
    bool is_there = self->kind == kind;
    if (is_there)
        c_lexer_next(self);
    return is_there;
}

bool c_lexer_take_word(c_lexer *self, const char *words)
{
    return c_lexer_is(self, words) && c_lexer_take(self, C_TOKEN_NAME);
}

void c_lexer_skip(c_lexer *self)
{
    long depth = 0;
    do {
        depth += self->kind == '(' || self->kind == '[' || self->kind == '{';
        depth -= self->kind == ')' || self->kind == ']' || self->kind == '}';
        c_lexer_next(self);
    } while (depth > 0 && self->kind != C_TOKEN_END);
}
