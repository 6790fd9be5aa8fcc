/* Room for one more element in a growing array. */
#ifndef SIM_ARRAY_H
#define SIM_ARRAY_H

#include <stdlib.h>

/*
 * Gives the array, moved if need be, or NULL if memory is short, which leaves it as it was. The
 * capacity is not stored: it is at least the first power of two that holds `count`.
 */
static inline void *array_grow(void *elements, size_t count, size_t element_size)
{
    if (count & (count - 1))
        return elements;
    return realloc(elements, (count ? 2 * count : 1) * element_size);
}

#endif
