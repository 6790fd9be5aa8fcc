/* Reading the members of a ZIP archive, through libzip, which is loaded when it is first needed. */
#ifndef APP_COMMON_ZIP_ARCHIVE_H
#define APP_COMMON_ZIP_ARCHIVE_H

#include "common/error.h"

#include <stdbool.h>
#include <stddef.h>

struct zip;
struct zip_file;

/* The archive reads a regular file through a copy of the descriptor. */
struct zip *archive_open(int descriptor, app_error *error);
void archive_close(struct zip *archive);

/* *member becomes NULL if there is none of that name, which is no error. */
bool archive_open_member(struct zip *archive, const char *name, struct zip_file **member,
                         app_error *error);
void archive_close_member(struct zip_file *member);

/* Reads up to *size bytes, and sets *size to their number, which is 0 at the member's end. */
bool archive_read(struct zip_file *member, void *buffer, size_t *size, app_error *error);

#endif
