/* A picture as a PNG, through libpng, which is loaded on demand. */
#ifndef APP_REPORT_PNG_H
#define APP_REPORT_PNG_H

#include "common/files.h"

#include <crtmcu/monitor.h>

bool png_library_load(app_error *error);

/* This takes what crtmcu_tube_pixels() gives. It needs png_library_load() first. */
bool png_encode(const uint8_t *pixels, file_content *file, app_error *error);

#endif
