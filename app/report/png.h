/* A picture as a PNG, through libpng, which is loaded on demand. */
#ifndef APP_REPORT_PNG_H
#define APP_REPORT_PNG_H

#include "common/files.h"
#include "web/tube/tube.h"

bool png_library_load(app_error *error);

/* After png_library_load(). */
bool png_encode(const picture *image, file_content *file, app_error *error);

#endif
