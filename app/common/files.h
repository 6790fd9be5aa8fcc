/* Reading a user's file whole, and replacing one atomically. */
#ifndef APP_COMMON_FILES_H
#define APP_COMMON_FILES_H

#include "common/error.h"

#include <stdbool.h>
#include <stdio.h>

typedef struct file_content {
    unsigned char *bytes; /* the caller's to free */
    size_t size;
} file_content;

bool read_file(const char *path, file_content *content, app_error *error);

/* Whether both name the same regular file, be it one that does not exist yet. */
bool same_file(const char *a, const char *b);

/* Whether it is a regular file or none yet, and not standard output. */
bool is_replaceable(const char *path);

/* Zeroed, it is not open, and may be committed or discarded all the same. */
typedef struct output_file {
    FILE *stream;
    const char *path;
    char *target;    /* `path` with its links followed */
    char *temporary; /* NULL for a device, a pipe, a dangling link or "-", which are written
                        directly */
    int failure;     /* the errno of the first write that failed */
} output_file;

bool output_open(output_file *self, const char *path, app_error *error);
void output_write(output_file *self, const void *bytes, size_t size);

/* Until this succeeds, a file that was at the path stays as it was. */
bool output_commit(output_file *self, app_error *error);
void output_discard(output_file *self);

#endif
