#include "setup/drive.h"

#include <stdlib.h>
#include <string.h>

/* The signal's name is the caller's to free. */
static bool parse_mapping(const char *text, crtmcu_mapping *mapping, app_error *error)
{
    const char *equals = strrchr(text, '=');
    if (!equals || equals == text)
        return FAIL(error, "--map %s: it takes SIGNAL=PIN, such as D0=HSYNC", text);
    *mapping = (crtmcu_mapping){strndup(text, (size_t)(equals - text)), equals + 1};
    return mapping->signal || FAIL(error, "out of memory");
}

static bool open_stimulus(drive *self, crtmcu *machine, const options *given,
                          crtmcu_mapping *mappings, app_error *error)
{
    crtmcu_stimulus_options wanted = {.size = sizeof wanted,
                                      .name = self->file.name,
                                      .read = input_stream_read,
                                      .user = &self->file,
                                      .mappings = mappings,
                                      .warn = input_stream_warn};
    size_t cursor = 0;
    for (const char *text; (text = option_next(given, OPTION_MAP, &cursor));)
        if (!parse_mapping(text, &mappings[wanted.mapping_count++], error))
            return false;
    crtmcu_error cause;
    self->stimulus = crtmcu_stimulus_new(machine, &wanted, &cause);
    return self->stimulus || self->file.was_cut || refuse_capture(&cause, error);
}

bool drive_open(drive *self, crtmcu *machine, const options *given, app_error *error)
{
    const char *path = option_value(given, OPTION_DRIVE);
    *self = (drive){0};
    if (!path)
        return !option_value(given, OPTION_MAP) || FAIL(error, "--map needs --drive FILE");
    if (!input_stream_open(&self->file, path, error))
        return false;
    crtmcu_mapping *mappings = calloc(given->count, sizeof *mappings);
    if (!mappings)
        return FAIL(error, "out of memory");
    bool opened = open_stimulus(self, machine, given, mappings, error);
    for (size_t i = 0; i < given->count; i++)
        free((void *)mappings[i].signal);
    free(mappings);
    return opened;
}

void drive_close(drive *self)
{
    crtmcu_stimulus_free(self->stimulus);
    input_stream_close(&self->file);
}

bool drive_schedule(drive *self, crtmcu_time *until, app_error *error)
{
    crtmcu_error cause;
    return !self->stimulus || crtmcu_stimulus_schedule(self->stimulus, until, &cause) ||
           self->file.was_cut || FAIL(error, "%s", cause.message);
}
