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
    sigrok_session_close(self->session);
    self->session = NULL;
    if (self->is_open)
        close(self->descriptor);
    self->is_open = false;
}

/* Unlike fread(), read() does not wait for a pipe to fill the buffer. */
static bool read_bytes(input_stream *self, void *buffer, size_t *size, app_error *error)
{
    ssize_t count = was_interrupted() ? 0 : read(self->descriptor, buffer, *size);
    if (count < 0)
        return FAIL(error, "%s", strerror(errno));
    self->bytes_read += count;
    *size = (size_t)count;
    return true;
}

/* A ZIP archive has its index at its end, so one from a pipe goes to a temporary file first. */
static bool open_piped_session(input_stream *self, const void *start, size_t size, app_error *error)
{
    FILE *copy = tmpfile();
    if (!copy)
        return FAIL(error, "it needs a temporary file: %s", strerror(errno));
    char buffer[1 << 14];
    bool is_read = true;
    fwrite(start, 1, size, copy);
    while (is_read && size && !ferror(copy)) {
        size = sizeof buffer;
        is_read = read_bytes(self, buffer, &size, error);
        fwrite(buffer, 1, is_read ? size : 0, copy);
    }
    if (is_read && (fflush(copy) != 0 || ferror(copy)))
        set_error(error, "it needs a temporary file: %s", strerror(errno));
    else if (is_read)
        self->session = sigrok_session_open(fileno(copy), error);
    fclose(copy);
    return self->session != NULL;
}

static bool read_text(input_stream *self, void *buffer, size_t *size, app_error *error)
{
    size_t room = *size;
    bool is_first = self->bytes_read == 0;
    if (!self->session) {
        if (!read_bytes(self, buffer, size, error))
            return false;
        if (!is_first || *size < 4 || memcmp(buffer, "PK\3\4", 4) != 0)
            return true;
        if (self->size)
            self->session = sigrok_session_open(self->descriptor, error);
        else
            open_piped_session(self, buffer, *size, error);
    }
    *size = room;
    return self->session && sigrok_session_read(self->session, buffer, size, error);
}

bool input_stream_read(void *user, void *buffer, size_t *size, crtmcu_error *error)
{
    input_stream *self = user;
    app_error cause = {""};
    bool is_read = read_text(self, buffer, size, &cause);
    /* Ctrl-C also ends the pipe's writer, perhaps in the middle of a word. */
    self->was_cut = was_interrupted();
    if (is_read && !self->was_cut)
        return true;
    snprintf(error->message, sizeof error->message, "cannot read %.250s: %.200s", self->name,
             self->was_cut ? strerror(EINTR) : cause.message);
    return false;
}

void input_stream_warn(void *user, const char *text)
{
    (void)user;
    print_error("warning: %s", text);
}

double input_stream_progress(const input_stream *self)
{
    /* libzip reads through a copy of the descriptor, which shares its position. */
    long long done = self->session ? lseek(self->descriptor, 0, SEEK_CUR) : self->bytes_read;
    return self->size ? (double)done / (double)self->size : PROGRESS_UNKNOWN;
}

bool refuse_capture(const crtmcu_error *cause, app_error *error)
{
    static const char *const terms[][2] = {
        {"options.scl)", "--scl NAME)"},
        {"options.sda)", "--sda NAME)"},
        {"options.vsync)", "--vsync NAME)"},
        {"options.compares_ddc1 = false)", "--vsync none)"},
        {"options.mappings)", "--map SIGNAL=PIN)"},
        {"the mapping ", "--map "},
    };
    const char *message = cause->message;
    for (size_t i = 0; i < sizeof terms / sizeof terms[0]; i++) {
        const char *found = strstr(message, terms[i][0]);
        if (found)
            return FAIL(error, "%.*s%s%s", (int)(found - message), message, terms[i][1],
                        found + strlen(terms[i][0]));
    }
    return FAIL(error, "%s", message);
}
