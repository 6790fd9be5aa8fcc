/* Hex dumps: rows of an offset, bytes, and perhaps the same bytes as text. */
#ifndef FORMAT_BYTES_DUMP_H
#define FORMAT_BYTES_DUMP_H

#include "format/bytes/scanner.h"
#include "format/image_records.h"

enum { DUMP_MAX_ROW = 64 };

typedef struct dump_row {
    const char *line;
    const char *offset; /* its digits */
    size_t offset_digits;
    bool is_marked;  /* The offset has a colon or the like. */
    size_t group;    /* the number of digits in the first group of bytes */
    bool is_swapped; /* The groups are little-endian words, as hexdump prints by default. */
    text_byte bytes[DUMP_MAX_ROW];
    size_t count;
    const char *rest;
} dump_row;

typedef struct hex_dump {
    dump_row first;
    int radix;       /* of the offsets */
    size_t width;    /* bytes in a full row */
    uint64_t start;  /* the first offset */
    const char *end; /* of the last line that stands for bytes; dump_read() sets it */
} hex_dump;

/* Whether a dump begins at `line`, which the reader has just returned. */
bool dump_begins(const text_reader *reader, const char *line, hex_dump *dump);

/* Begins at *line, and leaves there the first line that is not the dump's, or NULL. */
bool dump_read(text_reader *reader, const char **line, hex_dump *dump, record_sink *sink,
               void *context, crtmcu_error *error);

/* Replaces the rows of a dump that has been read by rows of the same layout. */
void dump_rewrite(const hex_dump *dump, const text_reader *reader, const uint8_t *bytes,
                  size_t size, text_editor *editor);

#endif
