/* The worker has no files and no libraries: all comes from the page, and goes back to it. */
#include "common/files.h"
#include "report/png.h"
#include "report/traces.h"

bool read_file(const char *path, file_content *content, app_error *error)
{
    *content = (file_content){0};
    return FAIL(error, "cannot open %s: drop the file on the page", path);
}

bool same_file(const char *a, const char *b)
{
    (void)a;
    (void)b;
    return false;
}

bool is_replaceable(const char *path)
{
    (void)path;
    return false;
}

bool output_open(output_file *self, const char *path, app_error *error)
{
    *self = (output_file){0};
    return FAIL(error, "cannot write %s: use Save in the toolbar", path);
}

/* The next three serve streams in memory. */
void output_write(output_file *self, const void *bytes, size_t size)
{
    self->failure |= fwrite(bytes, 1, size, self->stream) != size;
}

bool output_commit(output_file *self, app_error *error)
{
    bool is_written = !self->stream || (fflush(self->stream) == 0 && !self->failure);
    output_discard(self);
    return is_written || FAIL(error, "out of memory");
}

void output_discard(output_file *self)
{
    if (self->stream)
        fclose(self->stream);
    *self = (output_file){0};
}

/* Traces are asked for by options, and the worker gives none. */
bool traces_open(traces *self, crtmcu *machine, const options *given, app_error *error)
{
    (void)machine;
    (void)given;
    (void)error;
    *self = (traces){0};
    return true;
}

void analysis_discard(analysis *self)
{
    (void)self;
}

void screenshot_discard(screenshot *self)
{
    (void)self;
}

bool png_library_load(app_error *error)
{
    return FAIL(error, "to keep the picture, right-click the tube and save it");
}

bool png_encode(const uint8_t *pixels, file_content *file, app_error *error)
{
    (void)pixels;
    (void)file;
    return png_library_load(error);
}
