/* Finding the ROM in a file that is padded, repeated, numbered from 0, or all of the CPU's 64K. */
#ifndef FORMAT_IMAGE_LAYOUT_H
#define FORMAT_IMAGE_LAYOUT_H

#include "format/image.h"

/* A file's bytes, at the file's own addresses. */
typedef struct image_content {
    const uint8_t *bytes;
    const uint32_t *lines; /* the line that set each byte, or 0 for a gap; NULL for a raw file */
    size_t size;           /* one past the highest address */
} image_content;

typedef enum layout_verdict {
    LAYOUT_FOUND,
    LAYOUT_NO_VECTORS, /* the data does not end with a reset vector that leads into it */
    LAYOUT_TOO_LARGE,
    LAYOUT_TWO_IMAGES, /* 64K, and each half has vectors of its own */
} layout_verdict;

typedef struct image_layout {
    layout_verdict verdict;
    size_t end;    /* the file's address just after the vectors */
    size_t needed; /* the size of a ROM that would hold the data; 0 if unknown */
} image_layout;

static inline bool content_has(const image_content *content, size_t address)
{
    return address < content->size && (!content->lines || content->lines[address]);
}

image_layout layout_find(const image_content *content, const image_target *target);

/*
 * Gives $FF or $00 if the file holds only that byte from `first` on, and enough of it for a ROM.
 * Otherwise it gives -1.
 */
int layout_blank_value(const image_content *content, size_t first);

/* Whether it has every address of the CPU, and no other. */
bool layout_is_whole_64k(const image_content *content);

#endif
