/*
 * The one reader of bytes in text, for images, EDIDs and EEPROMs alike. It takes records, hex
 * dumps, plain hex, and arrays in source code.
 */
#ifndef FORMAT_BYTES_BYTE_TEXT_H
#define FORMAT_BYTES_BYTE_TEXT_H

#include "format/bytes/dump.h"

enum { BYTE_TEXT_MAX = 1 << 20 };

typedef enum byte_form { FORM_NONE, FORM_RECORDS, FORM_DUMP, FORM_LIST } byte_form;

typedef struct byte_text {
    byte_form form; /* After an error too, this is what the file was meant to be. */
    record_format records;
    hex_dump dump;
    bool is_decimal;
    bool has_odd_decimal; /* A number has one digit or three, which a byte in hex has not. */
    size_t other_lines;   /* those that hold neither bytes nor only a comment */

    uint8_t *bytes;  /* by address, with $FF in the gaps */
    uint32_t *lines; /* the line that set each byte, or 0 for a gap */
    size_t lowest;
    size_t size;  /* one past the highest address */
    size_t count; /* of the addresses that are set */
} byte_text;

/* Whether the file is text rather than binary, though a comment in it may not be ASCII. */
bool is_mostly_text(const text_reader *reader);

/*
 * Reads a file that holds one series of bytes, with perhaps a title or a declaration around them.
 * A file without any is no error, and has FORM_NONE. Free the result whatever this returns.
 */
bool byte_text_read(text_reader *reader, byte_text *self, crtmcu_error *error);
void byte_text_free(byte_text *self);

/* Writes the file again with other bytes. For a dump or a list there must be as many as before. */
void byte_text_rewrite(text_reader *reader, const byte_text *self, const uint8_t *bytes,
                       size_t size, text_editor *editor);

#endif
