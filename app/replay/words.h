/* A text file or pipe of any length, as the words between its white space. */
#ifndef APP_REPLAY_WORDS_H
#define APP_REPLAY_WORDS_H

#include <stdbool.h>
#include <stddef.h>

/* Verilog promises vectors of 65,536 bits, and a "b" goes before their digits. */
enum { LONGEST_WORD = 65537 };

typedef struct words {
    const char *name; /* for messages */
    int descriptor;
    long long file_size; /* 0 for a pipe */
    long long bytes_read;
    int unit_size; /* 1, or 2 for UTF-16 */
    bool is_big_endian;
    unsigned char formatted[2]; /* the rest of a wide character as UTF-8, last byte first */
    int formatted_count;
    unsigned char buffer[1 << 16];
    size_t at;
    size_t end;
    long long next_line;
    bool after_return;
    bool ended;
    bool failed; /* and the reason has been printed */

    char text[LONGEST_WORD + 1];
    size_t length;
    long long line;
} words;

/* "-" is standard input. Close it whatever this returns. */
bool words_open(words *self, const char *path);
void words_close(words *self);

/* False at the end, and after a failure. */
bool words_next(words *self);

/* Likewise, but the end is a failure: that of a file cut short inside `what`. */
bool words_need(words *self, const char *what);

/* Passes over a section's words, which may be of any length, and its $end. */
bool words_skip_section(words *self);

/* How much of the file is behind, for progress_show(). */
double words_share_read(const words *self);

bool word_is(const words *self, const char *text);

/* Prints the first failure, after the file and the line of the last word. */
void words_fail(words *self, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* For `return DAMAGED(...)`. A macro, so that compilers and analysers see the false. */
#define DAMAGED(...) (words_fail(__VA_ARGS__), false)

#endif
