#include "common/input_stream.h"

#include "common/command.h"
#include "common/progress.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool input_stream_open(input_stream *self, const char *path, app_error *error)
{
    bool is_stdin = strcmp(path, "-") == 0;
    *self = (input_stream){.name = is_stdin ? "standard input" : path};
    self->descriptor = is_stdin ? dup(STDIN_FILENO) : open(path, O_RDONLY);
    if (self->descriptor < 0)
        return FAIL(error, "cannot read %s: %s", self->name, strerror(errno));
    self->is_open = true;
    struct stat status;
    if (fstat(self->descriptor, &status) == 0 && S_ISREG(status.st_mode))
        self->size = status.st_size;
    return true;
}

void input_stream_close(input_stream *self)
{
    if (self->is_open)
        close(self->descriptor);
    self->is_open = false;
}

/* Unlike fread(), read() does not wait for a pipe to fill the buffer. */
bool input_stream_read(void *user, void *buffer, size_t *size, crtmcu_error *error)
{
    input_stream *self = user;
    ssize_t count = was_interrupted() ? 0 : read(self->descriptor, buffer, *size);
    /* Ctrl-C also ends the pipe's writer, perhaps in the middle of a word. */
    self->was_cut = was_interrupted();
    if (count < 0 || self->was_cut) {
        snprintf(error->message, sizeof error->message, "cannot read %s: %s", self->name,
                 strerror(self->was_cut ? EINTR : errno));
        return false;
    }
    self->bytes_read += count;
    *size = (size_t)count;
    return true;
}

double input_stream_progress(const input_stream *self)
{
    return self->size ? (double)self->bytes_read / (double)self->size : PROGRESS_UNKNOWN;
}
