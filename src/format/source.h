/* The content of a file that a user brought, and the name by which errors call it. */
#ifndef FORMAT_SOURCE_H
#define FORMAT_SOURCE_H

#include <stddef.h>
#include <stdint.h>

typedef struct source {
    const char *name;
    const uint8_t *bytes;
    size_t size;
} source;

#endif
