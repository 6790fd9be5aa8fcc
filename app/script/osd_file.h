/* A font or a glyph map that a board file names for its on-screen display. */
#ifndef APP_SCRIPT_OSD_FILE_H
#define APP_SCRIPT_OSD_FILE_H

#include "common/error.h"

#include <crtmcu/crtmcu.h>

/* A board file need not be trusted, so `file` must be a regular file in its folder or below it. */
bool osd_file_load(crtmcu *machine, const char *part, const char *board_path, const char *file,
                   bool is_font, app_error *error);

#endif
