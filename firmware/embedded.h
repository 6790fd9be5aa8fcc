/* The reference firmware, as the build puts it into the command. */
#ifndef FIRMWARE_EMBEDDED_H
#define FIRMWARE_EMBEDDED_H

#include <stddef.h>

typedef struct embedded_firmware {
    const char *family; /* NULL after the last */
    const unsigned char *image;
    size_t image_size;
    const unsigned char *labels;
    size_t labels_size;
} embedded_firmware;

extern const embedded_firmware embedded_firmwares[];

#endif
