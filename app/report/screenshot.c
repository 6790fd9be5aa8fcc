#include "report/screenshot.h"

#include "common/command.h"
#include "common/files.h"
#include "report/png.h"

#include <stdlib.h>
#include <string.h>

struct screenshot {
    output_file file;
    crtmcu_tube *tube;
};

bool screenshot_open(screenshot **self, crtmcu *machine, const options *given, app_error *error)
{
    *self = NULL;
    const char *path = option_value(given, OPTION_SCREENSHOT);
    if (!path)
        return true;
    if (crtmcu_level(machine, "HSYNC") < 0)
        return FAIL(error, "--screenshot: the %s has no sync pins, and so no tube",
                    crtmcu_chip_of(machine)->title);
    if (strcmp(path, "-") == 0)
        return FAIL(error, "--screenshot needs a file: standard output has the report");
    if (!overwrites_nothing(given, OPTION_SCREENSHOT, error) || !png_library_load(error))
        return false;
    screenshot *fresh = calloc(1, sizeof *fresh);
    if (fresh)
        fresh->tube = crtmcu_tube_new(NULL);
    if (fresh && fresh->tube ? output_open(&fresh->file, path, error)
                             : FAIL(error, "out of memory"))
        *self = fresh;
    else
        screenshot_discard(fresh);
    return *self != NULL;
}

bool screenshot_commit(screenshot *self, crtmcu *machine, app_error *error)
{
    if (!self)
        return true;
    crtmcu_tube_update(self->tube, machine);
    file_content png;
    bool written = png_encode(crtmcu_tube_pixels(self->tube), &png, error);
    if (written) {
        output_write(&self->file, png.bytes, png.size);
        free(png.bytes);
        written = output_commit(&self->file, error);
    }
    screenshot_discard(self);
    return written;
}

void screenshot_discard(screenshot *self)
{
    if (!self)
        return;
    output_discard(&self->file);
    crtmcu_tube_free(self->tube);
    free(self);
}
