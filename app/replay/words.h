/* A text file or pipe of any length, as the words between its white space. */
#ifndef APP_REPLAY_WORDS_H
#define APP_REPLAY_WORDS_H

#include <stdbool.h>
#include <stddef.h>

/* Verilog promises vectors of 65,536 bits, and a "b" goes before their digits. */
enum { LONGEST_WORD = 65537 };

typedef enum encoding { ENCODING_BYTES, ENCODING_UTF16_LE, ENCODING_UTF16_BE } encoding;

typedef struct words {
    const char *name; /* for messages */
    int descriptor;
    encoding encoding;
    unsigned char buffer[1 << 16];
    size_t at;
    size_t end;
    long long next_line;
    bool ended;
    bool failed; /* and the reason has been printed */

    char text[LONGEST_WORD + 1];
    size_t length;
    long long line;
} words;

/* "-" is standard input. Close it whatever this returns. All here print their own errors. */
bool words_open(words *self, const char *path);
void words_close(words *self);

/* False at the end, and after a failure. */
bool words_next(words *self);

/* Likewise, but the end is a failure: that of a file cut short inside `what`. */
bool words_need(words *self, const char *what);

/* Passes over a section's words, which may be of any length, and its $end. */
bool words_skip_section(words *self);

bool word_is(const words *self, const char *text);

/* Prints the first failure, after the file and the line of the last word. */
void words_fail(words *self, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* For `return DAMAGED(...)`. A macro, so that compilers and analysers see the false. */
#define DAMAGED(...) (words_fail(__VA_ARGS__), false)

#endif
