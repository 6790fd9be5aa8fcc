/*
 * A text file in two forms with the same offsets. Capabilities are copied from its bytes, since
 * they may hold any; everything else is read from its lines.
 */
#ifndef FORMAT_CLONE_DOCUMENT_H
#define FORMAT_CLONE_DOCUMENT_H

#include "format/source.h"
#include "sim/error.h"

typedef struct document {
    const char *name;
    uint8_t *bytes; /* These are the file's own, or UTF-8 for a file in UTF-16 or UTF-32. */
    size_t size;
    /* Each line end is a NUL here. Control characters, a terminal's colours and a mail's quotation
     * marks are spaces. */
    char *lines;
} document;

bool document_open(document *self, const source *file, crtmcu_error *error);
void document_close(document *self);

/* Returns the line after `line`, or the first for NULL. It returns NULL at the end. */
char *document_next_line(const document *self, char *line);

/* Writes "NAME:LINE" for a place in `lines`. */
const char *document_place(const document *self, const char *at, char *text, size_t size);

#endif
