/* The public structs that begin with their own size, so that later versions can add members. */
#ifndef SIM_SIZED_H
#define SIM_SIZED_H

#include "sim/error.h"

#include <string.h>

/*
 * Copies a caller's struct into one of `size` bytes. Members that the caller's version lacks become
 * 0, and those that this version lacks must be 0. `type` names the struct in errors.
 */
static inline bool copy_sized(void *copy, size_t size, const void *given, const char *type,
                              crtmcu_error *error)
{
    size_t given_size = given ? *(const size_t *)given : 0;
    if (given_size <= sizeof given_size)
        return FAIL(error, "a %s needs its size: set it to sizeof(%s)", type, type);
    for (size_t i = size; i < given_size; i++)
        if (((const uint8_t *)given)[i])
            return FAIL(error, "the %s is that of a later version of crtmcu", type);
    memset(copy, 0, size);
    memcpy(copy, given, given_size < size ? given_size : size);
    return true;
}

#endif
