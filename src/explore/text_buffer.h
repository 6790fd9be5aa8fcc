/* Text that grows as it is written. */
#ifndef EXPLORE_TEXT_BUFFER_H
#define EXPLORE_TEXT_BUFFER_H

#include "sim/error.h"

/* Zeroed, it is empty. Once memory has been short, it takes no more. */
typedef struct text_buffer {
    char *chars; /* A NUL follows them. It is NULL until the first write. */
    size_t size;
    size_t capacity;
    bool has_failed;
} text_buffer;

/* This is a crtmcu_text_callback. */
void text_append(void *buffer, const char *text, size_t size);

/* Formats must not have %f, whose decimal mark depends on the locale. Use decimal_of(). */
void put(text_buffer *self, const char *format, ...) PRINTF_LIKE(2, 3);

void text_buffer_free(text_buffer *self);

typedef struct decimal {
    char text[24];
} decimal;

/* Writes `thousandths` / 1000, rounded to from 1 to 3 places. */
decimal decimal_of(int64_t thousandths, int places);

static inline decimal seconds_of(crtmcu_time time)
{
    return decimal_of(time / CRTMCU_MS, 2);
}

#endif
