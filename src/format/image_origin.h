/*
 * xa leaves out the gap between the code and the vectors, and writes no origin. The addresses in
 * the code then show where it belongs.
 */
#ifndef FORMAT_IMAGE_ORIGIN_H
#define FORMAT_IMAGE_ORIGIN_H

#include "format/source.h"

#include <stdbool.h>

enum { VECTORS_SIZE = 6, NMI_SIZE = 2, VECTORS_START = 0xFFFA };

/*
 * Gives the address of the file's first byte, if it is clearly one block of code followed at once
 * by the vectors. It gives 0 for any other file, such as a raw image that ends at $FFFF.
 */
uint16_t origin_before_gap(const source *file);

#endif
