/* What the page has chosen over the command line. */
#ifndef APP_WEB_OVERRIDES_H
#define APP_WEB_OVERRIDES_H

#include "common/files.h"
#include "setup/setup.h"

typedef struct dropped_file {
    char name[128];       /* only ever shown, and never opened */
    file_content content; /* NULL bytes for none */
} dropped_file;

/* A copy shares the files' bytes. */
typedef struct overrides {
    const char *chip;
    bool is_snapshot; /* still that of --load */
    bool uses_image;  /* still that of the command line */
    dropped_file firmware;
    dropped_file labels;
    dropped_file debug_file;
    dropped_file edid;
    char video[256];
} overrides;

void overrides_init(overrides *self, const options *given, const crtmcu *machine);

/* It spares what `kept`, which may be NULL, has too. */
void overrides_free(overrides *self, const overrides *kept);

bool overrides_choose_chip(overrides *self, const char *name, app_error *error);
void overrides_choose_reference(overrides *self);

/* Firmware, symbols or an EDID, by its name and content. It copies the bytes. */
bool overrides_take_file(overrides *self, const char *name, const void *bytes, size_t size,
                         app_error *error);

/* Tear `into` down if this fails. */
bool overrides_build(const overrides *self, const options *given, setup *into, app_error *error);

/* For a person. NULL for the reference firmware. */
const char *overrides_firmware_name(const overrides *self, const options *given);

bool suits_workbench(crtmcu *machine, app_error *error);

/* The copy has room for three more. False if memory is short. */
bool options_copy(options *copy, const options *given);
void options_drop(options *self, option_id id);
void options_replace(options *self, option_id id, const char *value);

#endif
