/*
 * A sigrok session (.sr), read as the text of a VCD, which the library takes. A session is a ZIP
 * archive of a description and of numbered chunks of samples. It is converted a block at a time.
 */
#ifndef APP_COMMON_SIGROK_SESSION_H
#define APP_COMMON_SIGROK_SESSION_H

#include "common/error.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct sigrok_session sigrok_session;

/* The descriptor is that of a regular file, and stays the caller's. Errors do not name the file. */
sigrok_session *sigrok_session_open(int descriptor, app_error *error);
void sigrok_session_close(sigrok_session *self);

/* Reads up to *size bytes of the VCD, and sets *size to their number, which is 0 at the end. */
bool sigrok_session_read(sigrok_session *self, void *buffer, size_t *size, app_error *error);

#endif
