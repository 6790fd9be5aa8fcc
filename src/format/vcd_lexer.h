/* Splits a Value Change Dump of any length into the words between its white space. */
#ifndef FORMAT_VCD_LEXER_H
#define FORMAT_VCD_LEXER_H

#include "sim/error.h"

#include <crtmcu/replay.h>

/* Verilog promises vectors of 65,536 bits, and a "b" goes before their digits. */
enum { VCD_MAX_WORD = 65537 };

typedef struct vcd_lexer {
    const char *name; /* for messages */
    crtmcu_read_callback *read;
    void *user;
    int unit_size; /* 1, or 2 for UTF-16 */
    bool is_big_endian;
    unsigned char utf8_tail[2]; /* the rest of a wide character as UTF-8, last byte first */
    int utf8_tail_count;
    unsigned char buffer[1 << 16];
    size_t at;
    size_t end;
    long long next_line;
    bool after_return;
    bool ended;
    bool failed;
    crtmcu_error error; /* the first failure */

    char text[VCD_MAX_WORD + 1]; /* the last word */
    size_t length;
    long long line;
} vcd_lexer;

/* `self` begins zeroed. This reads the first bytes, to tell the encoding. */
bool lexer_open(vcd_lexer *self, const char *name, crtmcu_read_callback *read, void *user);

/* False at the end, and after a failure. */
bool lexer_next(vcd_lexer *self);

/* Likewise, but the end of the file is a failure, which says that it ends inside `what`. */
bool lexer_require(vcd_lexer *self, const char *what);

/* Reads a line that is not empty into `text`, for a CSV. False at the end, and after a failure. */
bool lexer_next_line(vcd_lexer *self);

/* Whether the file begins as a VCD does. Call it first. It takes nothing from the file. */
bool lexer_sees_vcd(vcd_lexer *self);

/* Passes over a section's words, which may be of any length, and its $end. */
bool lexer_skip_section(vcd_lexer *self);

bool lexer_word_is(const vcd_lexer *self, const char *text);

/* Keeps the first failure, with the file and the line of the last word before it. */
void lexer_fail(vcd_lexer *self, const char *format, ...) PRINTF_LIKE(2, 3);

/* For `return FAIL_AT_WORD(...)`. A macro, so that compilers and analysers see the false. */
#define FAIL_AT_WORD(...) (lexer_fail(__VA_ARGS__), false)

#endif
