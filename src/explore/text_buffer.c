#include "explore/text_buffer.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool make_room(text_buffer *self, size_t size)
{
    if (self->has_failed || self->size + size < self->capacity)
        return !self->has_failed;
    size_t capacity = 2 * (self->size + size + 1);
    char *grown = realloc(self->chars, capacity);
    self->has_failed = !grown;
    if (grown) {
        self->chars = grown;
        self->capacity = capacity;
    }
    return grown;
}

void text_append(void *buffer, const char *text, size_t size)
{
    text_buffer *self = buffer;
    if (!make_room(self, size))
        return;
    memcpy(self->chars + self->size, text, size);
    self->size += size;
    self->chars[self->size] = '\0';
}

void put(text_buffer *self, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    size_t size = (size_t)vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    if (!make_room(self, size))
        return;
    va_start(arguments, format);
    vsnprintf(self->chars + self->size, size + 1, format, arguments);
    va_end(arguments);
    self->size += size;
}

void text_buffer_free(text_buffer *self)
{
    free(self->chars);
    *self = (text_buffer){0};
}

decimal decimal_of(int64_t thousandths, int places)
{
    int unit = places == 1 ? 100 : places == 2 ? 10 : 1;
    int64_t rounded = (thousandths + unit / 2) / unit * unit;
    decimal made;
    int length = snprintf(made.text, sizeof made.text, "%lld.%03d", (long long)(rounded / 1000),
                          (int)(rounded % 1000));
    made.text[length - 3 + places] = '\0';
    return made;
}
