/* Firmware images: raw, with origin headers, ELF, or bytes in text. Their content tells which. */
#ifndef FORMAT_IMAGE_H
#define FORMAT_IMAGE_H

#include "format/source.h"
#include "sim/error.h"

enum { IMAGE_AT_END = -1 };

/* The memory that an image is for. */
typedef struct image_target {
    const char *holder; /* for errors: "the NT6862-16K", "the boot ROM" */
    uint32_t base;
    uint32_t size;
    int32_t load_at;   /* where the file's address 0 lies, or IMAGE_AT_END to work that out */
    uint8_t *security; /* may be NULL: takes a record's lone byte for address 0 */
    bool is_ram;       /* so it needs no vectors, and may be blank */
    uint16_t *guessed_origin; /* may be NULL: takes where code without a gap was put, or else 0 */
} image_target;

/*
 * Copies the image into `memory`, which has target->size bytes and stands for target->base onwards.
 * Bytes that the image leaves out are untouched, and after an error all of them are. With NULL for
 * `memory` it only checks.
 *
 * If the image did not fit, *needed is the size of a memory with the same end that would hold it,
 * so that the caller can suggest one. If none would, and in every other case, it is 0.
 */
bool image_load(const source *file, const image_target *target, uint8_t *memory, size_t *needed,
                crtmcu_error *error);

#endif
