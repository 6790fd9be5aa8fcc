/* A picture as a PNG, through libpng, which is loaded on demand. Both print their own errors. */
#ifndef APP_SERVE_TUBE_PNG_H
#define APP_SERVE_TUBE_PNG_H

#include "files.h"
#include "serve/tube/tube.h"

bool png_library_load(void);

/* After png_library_load(). */
bool png_encode(const picture *image, file_content *file);

#endif
