/* A file that came from the page, and what kind of file it is. */
#ifndef APP_WEB_DROPPED_FILE_H
#define APP_WEB_DROPPED_FILE_H

#include "common/files.h"

#include <crtmcu/crtmcu.h>

typedef struct dropped_file {
    char name[128];       /* This is only ever shown, and never opened. */
    file_content content; /* Its bytes are NULL if there is no file. */
} dropped_file;

/* It copies the name and the bytes, adds a NUL, and does not free what the file held. */
bool dropped_file_set(dropped_file *self, const char *name, const void *bytes, size_t size,
                      app_error *error);

typedef enum file_kind {
    FILE_SNAPSHOT,
    FILE_FIRMWARE,
    FILE_FONT,
    FILE_GLYPH_MAP,
    FILE_BOARD,
    FILE_EEPROM,
    FILE_EDID,
    FILE_LABELS,
    FILE_DEBUG,
    FILE_SOURCE
} file_kind;

/*
 * An extension that only one kind has decides, so that a damaged file gets the error of its own
 * reader. Otherwise the library's readers are tried in turn. `eeprom` is the board's first, or
 * NULL.
 */
file_kind kind_of_file(const dropped_file *file, const crtmcu_part *eeprom);

/* The page's word for it, such as "firmware". */
const char *file_kind_name(file_kind kind);

/* Loads it, and refuses it if its reset vector leads to no code. */
bool load_dropped_image(crtmcu *machine, const dropped_file *file, int32_t load_at,
                        app_error *error);

/* Whether load_dropped_image() would succeed on any chip. */
bool is_firmware(const dropped_file *file, int32_t load_at, app_error *error);

#endif
