/* The reference firmware and the boot ROM, as the build puts them into the command. */
#ifndef FIRMWARE_EMBEDDED_H
#define FIRMWARE_EMBEDDED_H

#include <stddef.h>

typedef struct embedded_firmware {
    const char
        *name; /* a family's, with "-4k" for its small build, or "boot"; NULL after the last */
    const unsigned char *image;
    size_t image_size;
    const unsigned char *labels;
    size_t labels_size;
} embedded_firmware;

extern const embedded_firmware embedded_firmwares[];

#endif
