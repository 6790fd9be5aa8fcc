/* Splits C source into tokens. It expands no macros, and passes over the preprocessor's lines. */
#ifndef FORMAT_C_LEXER_H
#define FORMAT_C_LEXER_H

#include "format/source.h"

#include <stdbool.h>

/* Any other token is a character of punctuation, which is its own kind. */
enum { C_TOKEN_END = 0, C_TOKEN_NAME = 'a', C_TOKEN_NUMBER = '0', C_TOKEN_STRING = '"' };

/* It may be copied, to look ahead. */
typedef struct c_lexer {
    const char *rest;
    const char *end;
    uint32_t line;
    unsigned conditionals; /* how many lines such as #if and #endif have been passed */

    char kind; /* these three are the present token */
    const char *text;
    size_t length;
} c_lexer;

/* It stands at the first token. */
c_lexer c_lexer_open(const source *file);
void c_lexer_next(c_lexer *self);

/* Whether the token is one of the words, which have spaces between them. */
bool c_lexer_is(const c_lexer *self, const char *words);

/* These move on if the token is that one. */
bool c_lexer_take(c_lexer *self, char kind);
bool c_lexer_take_word(c_lexer *self, const char *words);

/* Moves past the token, and if that is an opening bracket of any kind, past its closing one. */
void c_lexer_skip(c_lexer *self);

#endif
