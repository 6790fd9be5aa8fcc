#include "script/call_log.h"

#include <stdlib.h>
#include <string.h>

static bool reserve(call_log *self, size_t size)
{
    if (size > CALL_LOG_MAX_MB << 20)
        return false;
    if (size < self->capacity)
        return true;
    uint8_t *grown = realloc(self->bytes, 2 * size + 1);
    if (grown) {
        self->bytes = grown;
        self->capacity = 2 * size + 1;
    }
    return grown != NULL;
}

uint64_t call_log_pass(call_log *self, uint64_t value, int size)
{
    size_t end = self->played + (size_t)size;
    self->is_broken |= self->playing ? end > self->size : !reserve(self, end);
    if (self->is_broken)
        return value;
    uint64_t noted = 0;
    for (int i = 0; i < size; i++) {
        if (!self->playing)
            self->bytes[self->size++] = (uint8_t)(value >> 8 * i);
        noted |= (uint64_t)self->bytes[self->played++] << 8 * i;
    }
    return noted;
}

bool call_log_replace(call_log *self, const void *bytes, size_t size)
{
    if (!reserve(self, size))
        return false;
    memcpy(self->bytes, bytes, size);
    self->size = size;
    self->is_broken = false;
    return true;
}
