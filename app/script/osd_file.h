/* A font or a glyph map that a board file names for its on-screen display. */
#ifndef APP_SCRIPT_OSD_FILE_H
#define APP_SCRIPT_OSD_FILE_H

#include "common/error.h"

#include <crtmcu/crtmcu.h>

/* A file that came from the page with a board file. Its bytes are NULL if there is none. */
typedef struct osd_file {
    const char *name;
    const void *bytes;
    size_t size;
} osd_file;

typedef struct osd_files {
    osd_file font;
    osd_file glyph_map;
} osd_files;

/*
 * A board file need not be trusted, so `file` must be a regular file in its folder or below it.
 * Unless `dropped` is NULL, it must be one of those, and the disk is not read.
 */
bool osd_file_load(crtmcu *machine, const char *part, const char *board_path,
                   const osd_files *dropped, const char *file, bool is_font, app_error *error);

#endif
