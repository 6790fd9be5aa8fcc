/* Binary images in which headers give the origin of each block, as assemblers write them. */
#ifndef FORMAT_IMAGE_HEADERS_H
#define FORMAT_IMAGE_HEADERS_H

#include "format/image_records.h"

typedef struct header_format header_format;

/*
 * These formats have no signature. A file is taken for one if its headers account for every byte,
 * and the result has a reset vector that points into it. Otherwise this returns NULL.
 */
const header_format *headers_detect(const source *file);

bool headers_read(const source *file, const header_format *format, record_sink *sink, void *context,
                  crtmcu_error *error);

/*
 * For a raw image that was given a line end or Ctrl-Z in transit, this lowers *size. It returns the
 * number of bytes that are missing at the end: 2 if the image stops after its reset vector, or 0.
 */
size_t raw_find_end(const uint8_t *bytes, size_t *size);

/*
 * Whether the file is whole pages whose reset vector points at bytes that no text has. This looks
 * at only a few of them, and so spares the usual image the cost of being decoded as text.
 */
bool raw_is_evident(const source *file);

#endif
