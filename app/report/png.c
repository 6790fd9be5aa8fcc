#include "report/png.h"

#include "common/command.h"
#include "common/shared_library.h"

#include <dlfcn.h>
#include <png.h>
#include <stdlib.h>

static __typeof__(png_image_write_to_memory) *write_to_memory;

bool png_library_load(app_error *error)
{
    static const wanted_function functions[] = {{"png_image_write_to_memory", &write_to_memory},
                                                {0}};
    return shared_library_load("libpng16.so.16", functions) ||
           FAIL(error, "pictures need libpng (on Debian, install libpng16-16): %s", dlerror());
}

bool png_encode(const uint8_t *pixels, file_content *file, app_error *error)
{
    png_image header = {.version = PNG_IMAGE_VERSION,
                        .width = CRTMCU_TUBE_WIDTH,
                        .height = CRTMCU_TUBE_HEIGHT,
                        .format = PNG_FORMAT_RGBA};
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(header);
    file->bytes = malloc(size);
    if (!file->bytes)
        return FAIL(error, "out of memory");
    if (!write_to_memory(&header, file->bytes, &size, 0, pixels, 0, NULL)) {
        free(file->bytes);
        return FAIL(error, "cannot make a PNG: %s", header.message);
    }
    file->size = size;
    return true;
}
