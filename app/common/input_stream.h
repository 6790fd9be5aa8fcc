/*
 * A user's capture, in a file or pipe of any length, which the library reads a piece at a time. A
 * sigrok session is converted on the way.
 */
#ifndef APP_COMMON_INPUT_STREAM_H
#define APP_COMMON_INPUT_STREAM_H

#include "common/error.h"
#include "common/sigrok_session.h"

#include <crtmcu/replay.h>

/* Zeroed, it is not open, and may be closed all the same. */
typedef struct input_stream {
    const char *name; /* for messages */
    bool is_open;
    int descriptor;
    long long size; /* 0 for a pipe */
    long long bytes_read;
    sigrok_session *session; /* NULL for text */
    bool was_cut; /* A read was refused because the user had interrupted, which is no error. */
} input_stream;

/* "-" is standard input. */
bool input_stream_open(input_stream *self, const char *path, app_error *error);
void input_stream_close(input_stream *self);

/* Its `user` is the input_stream. */
crtmcu_read_callback input_stream_read;

/* Prints the library's warning about the file. */
crtmcu_warning_callback input_stream_warn;

/* Passes on the library's error about a capture, in terms of the command's options. Gives false. */
bool refuse_capture(const crtmcu_error *cause, app_error *error);

/* How much of the file has been read, for progress_show(). */
double input_stream_progress(const input_stream *self);

#endif
