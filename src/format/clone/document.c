#include "format/clone/document.h"

#include "format/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CTRL_Z = 0x1A, ESCAPE = 0x1B };

static void blank_invisible(char *line)
{
    memset(line, ' ', strspn(line, "> "));
    for (char *at = line; *at; at++) {
        size_t length = (uint8_t)*at < ' ';
        if (at[0] == ESCAPE && at[1] == '[') {
            length = 2 + strspn(at + 2, "0123456789;");
            length += at[length] != '\0';
        } else if (strncmp(at, "\xC2\xA0", 2) == 0) {
            length = 2;
        } else if (*at == '\xA0') {
            length = 1;
        }
        memset(at, ' ', length);
    }
}

bool document_open(document *self, const source *file, crtmcu_error *error)
{
    *self = (document){.name = file->name};
    self->bytes = text_narrow(file, &self->size);
    self->lines = self->bytes ? calloc(self->size + 1, 1) : NULL;
    if (!self->lines) {
        free(self->bytes);
        return FAIL(error, "%s: out of memory", file->name);
    }
    while (self->size &&
           (self->bytes[self->size - 1] == CTRL_Z || self->bytes[self->size - 1] == '\n' ||
            self->bytes[self->size - 1] == '\r'))
        self->size--;
    for (size_t i = 0; i < self->size; i++) {
        uint8_t byte = self->bytes[i];
        if (byte != '\n' && byte != '\r')
            self->lines[i] = (char)(byte ? byte : ' ');
    }
    for (char *line = NULL; (line = document_next_line(self, line));)
        blank_invisible(line);
    return true;
}

void document_close(document *self)
{
    free(self->bytes);
    free(self->lines);
}

char *document_next_line(const document *self, char *line)
{
    size_t at = line ? (size_t)(line - self->lines) + strlen(line) : 0;
    while (at < self->size && !self->lines[at])
        at++;
    return at < self->size ? self->lines + at : NULL;
}

const char *document_place(const document *self, const char *at, char *text, size_t size)
{
    size_t number = 1;
    for (size_t i = 0; i < (size_t)(at - self->lines); i++)
        number += self->bytes[i] == '\n' || (self->bytes[i] == '\r' && self->bytes[i + 1] != '\n');
    snprintf(text, size, "%s:%zu", self->name, number);
    return text;
}
