/* The ways in which people and programming languages spell a row of bytes. */
#ifndef FORMAT_BYTES_SCANNER_H
#define FORMAT_BYTES_SCANNER_H

#include "format/text.h"

typedef enum byte_spelling {
    BYTE_BARE_HEX,
    BYTE_MARKED_HEX, /* 0xFF, $FF, 0FFh, &HFF and so on */
    BYTE_DECIMAL,
    BYTE_IN_STRING, /* an escape, or a character among escapes */
} byte_spelling;

typedef struct text_byte {
    uint8_t value;
    byte_spelling spelling;
    const char *start; /* of its digits, or of the whole escape */
    size_t length;
    const char *wrapped; /* its second digit, if that is on the next line */
} text_byte;

/* Zero it, and set `at` to each line in turn. */
typedef struct byte_scanner {
    const char *at;
    bool is_decimal; /* Numbers without a mark are decimal, and not hex. */
    bool may_wrap;   /* A line may end in the middle of a byte. */

    const char *comment_end; /* what will close the block comment that is open */
    char quote;              /* what will close the string of escapes that is open */
    size_t digits_left;      /* in the present group */
    byte_spelling spelling;  /* of that group */
    size_t suffix;           /* the length of what follows its digits, such as "h" */
    const char *half;        /* the digit with which the last line ended */
} byte_scanner;

/*
 * Takes the next byte, passing over separators, comments, casts and assemblers' directives. When
 * there is none, `at` is the end of the line or the first thing that is no byte.
 */
bool scanner_next(byte_scanner *self, text_byte *byte);

/* Takes all the bytes that follow, and returns their number. */
size_t scanner_skip_row(byte_scanner *self);

/* Whether it has stopped at a closing bracket or the like. */
bool scanner_is_closed(const byte_scanner *self);

/* The next place after `text` where a row might begin, or NULL. */
const char *scanner_next_start(const char *text);

/* Whether the line is a row of hex bytes, even a damaged one. */
bool resembles_byte_row(const char *line);

#endif
