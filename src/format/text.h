/* Text files as editors and old tools save them, and scanners that ignore the locale. */
#ifndef FORMAT_TEXT_H
#define FORMAT_TEXT_H

#include "format/source.h"
#include "sim/error.h"

/* The formats are all ASCII, so decoding keeps only the kind of any other character. */
enum { TEXT_CONTROL = 0x01, TEXT_NOT_ASCII = 0x7F };

typedef struct text_reader {
    const char *name;
    size_t line;      /* the number of the line last returned, from 1 */
    size_t length;    /* of the whole text, in characters */
    bool has_control; /* other than white space and a final Ctrl-Z */
    bool is_plain;    /* nothing but printable ASCII and white space */
    bool has_line_end;
    char *chars; /* with a NUL for each line end */
    size_t next;
} text_reader;

/*
 * Decodes UTF-8, any 8-bit code page, UTF-16 or UTF-32, with or without a byte-order mark. Lines
 * end in LF, CRLF or CR. Binary content is no error: the flags tell it from text.
 */
bool text_open(text_reader *reader, const source *file, crtmcu_error *error);
void text_close(text_reader *reader);
void text_rewind(text_reader *reader);

/*
 * Returns a copy of the file for the caller to free, with a NUL after it, or NULL if memory is
 * short. UTF-16 and UTF-32 become UTF-8, and a byte-order mark is dropped. All else stays as it is.
 */
uint8_t *text_narrow(const source *file, size_t *size);

/* The next line that is not blank, trimmed and with tabs as spaces, or NULL. Lasts until close. */
const char *text_next_line(text_reader *reader);

/*
 * Writes a changed copy of a file, in the file's own encoding and with its line ends. A place is an
 * index into the `chars` of a reader of that file, and places must be given in order.
 */
typedef struct text_editor {
    const source *file;
    crtmcu_text_callback *write;
    void *user;
    size_t width; /* of a code unit, in bytes */
    bool big_endian;
    const char *line_end;
    size_t offset; /* in the file, of the character at `index` */
    size_t index;
    uint32_t previous;
} text_editor;

void text_edit_begin(text_editor *self, const source *file, crtmcu_text_callback *write,
                     void *user);

/* These copy, or leave out, all that comes before a place. SIZE_MAX is the end of the file. */
void text_edit_keep(text_editor *self, size_t until);
void text_edit_drop(text_editor *self, size_t until);

/* Inserts ASCII text. */
void text_edit_put(text_editor *self, const char *text);

/* Puts "NAME:LINE: " before the message. Use it as FAIL is used. */
void text_error(const text_reader *reader, crtmcu_error *error, const char *format, ...)
    PRINTF_LIKE(3, 4);
#define FAIL_AT_LINE(...) (text_error(__VA_ARGS__), false)

/* Reports a character that stands where a hex digit should. */
void text_error_not_hex(const text_reader *reader, crtmcu_error *error, char found);

/* Whether `text` begins with a semicolon, a hash or two slashes. */
bool text_is_comment(const char *text);

bool text_equal_nocase(const char *a, const char *b);

/* Compares at most `length` characters, as strncasecmp() does. */
bool text_equal_nocase_n(const char *a, const char *b, size_t length);

bool text_is_digit(char c);

/* 0 to 15, or -1. */
int text_hex_digit(char c);

/* How many hex digits `text` begins with. */
size_t text_hex_run(const char *text);

const char *text_skip_spaces(const char *text);

/* The length of the word that `text` begins with. White space or a comma ends a word. */
size_t text_word_length(const char *text);

/* These move *cursor past what they match, and leave it if they fail. Case is ignored. */
bool text_take(const char **cursor, const char *prefix);
bool text_take_word(const char **cursor, const char *word);

/* Decimal digits. A number too large for the type gives UINT32_MAX. */
bool text_take_number(const char **cursor, uint32_t *value);

/* As above, with an optional fraction, which is cut after six places: "1.5" gives 1500000. */
bool text_take_millionths(const char **cursor, uint64_t *value);

/* A decimal number such as "-1.5e-3", "inf" or "nan". Unlike strtod(), it ignores the locale. */
bool text_take_real(const char **cursor, double *value);

#endif
