#include "sim/serializer.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

const char stash_damaged[] = "a value is impossible";
const char stash_no_memory[] = "out of memory";

enum { TAG_SIZE = 4, LENGTH_SIZE = 4, FIRST_CAPACITY = 1 << 16 };

void stash_fail(stash *self, const char *failure)
{
    if (!self->failure)
        self->failure = failure;
}

bool stash_require(stash *self, bool holds)
{
    if (!holds && stash_loads(self))
        stash_fail(self, stash_damaged);
    return !self->failure;
}

static void put(stash *self, const void *bytes, size_t size)
{
    if (self->mode != STASH_SAVE || self->failure || size == 0)
        return;
    if (size > self->capacity - self->at) {
        size_t capacity = 2 * self->capacity + size + FIRST_CAPACITY;
        uint8_t *grown = realloc(self->saved, capacity);
        if (!grown) {
            stash_fail(self, stash_no_memory);
            return;
        }
        self->saved = grown;
        self->capacity = capacity;
    }
    memcpy(self->saved + self->at, bytes, size);
    self->at += size;
}

/* NULL if the section does not hold that many. */
static const uint8_t *take(stash *self, size_t size)
{
    if (!stash_require(self, size <= self->end - self->at))
        return NULL;
    self->at += size;
    return self->source + self->at - size;
}

void stash_bytes(stash *self, void *bytes, size_t size)
{
    const uint8_t *taken = stash_loads(self) ? take(self, size) : NULL;
    if (taken && size)
        memcpy(bytes, taken, size);
    put(self, bytes, size);
}

/* Seven bits a byte, the lowest first. Bit 7 says that more follow. */
void stash_bits(stash *self, uint64_t *value)
{
    if (!stash_loads(self)) {
        uint8_t bytes[10];
        size_t size = 0;
        for (uint64_t rest = *value; size == 0 || rest; rest >>= 7)
            bytes[size++] = (uint8_t)(rest > 0x7F ? rest | 0x80 : rest);
        put(self, bytes, size);
        return;
    }
    *value = 0;
    for (int shift = 0; stash_require(self, shift < 64); shift += 7) {
        const uint8_t *byte = take(self, 1);
        if (!byte)
            return;
        *value |= (uint64_t)(*byte & 0x7F) << shift;
        if (*byte < 0x80)
            return;
    }
}

/* The sign goes in bit 0, so that a small negative number is short too. */
int64_t stash_number(stash *self, int64_t value, int64_t least, int64_t most)
{
    uint64_t bits = value < 0 ? ~((uint64_t)value << 1) : (uint64_t)value << 1;
    stash_bits(self, &bits);
    if (!stash_loads(self))
        return value;
    value = bits & 1 ? -(int64_t)(bits >> 1) - 1 : (int64_t)(bits >> 1);
    return stash_require(self, value >= least && value <= most) ? value : least;
}

size_t stash_count(stash *self, size_t count)
{
    return (size_t)stash_number(self, (int64_t)count, 0,
                                stash_loads(self) ? (int64_t)(self->end - self->at) : 0);
}

void stash_bool(stash *self, bool *value)
{
    *value = stash_choice(self, *value, 1);
}

void stash_byte(stash *self, uint8_t *value)
{
    stash_bytes(self, value, 1);
}

void stash_word(stash *self, uint16_t *value)
{
    *value = (uint16_t)stash_choice(self, *value, UINT16_MAX);
}

/* As its IEEE 754 bits. */
void stash_double(stash *self, double *value, double least, double most)
{
    uint64_t bits = 0;
    _Static_assert(sizeof bits == sizeof *value, "a double has 64 bits");
    memcpy(&bits, value, sizeof bits);
    stash_bits(self, &bits);
    memcpy(value, &bits, sizeof bits);
    stash_require(self, *value >= least && *value <= most);
}

void stash_counter(stash *self, int *value)
{
    *value = stash_choice(self, *value, INT_MAX / 2);
}

void stash_tally(stash *self, int64_t *value)
{
    *value = stash_number(self, *value, 0, INT64_MAX / 8);
}

void stash_past(stash *self, sim_time *value)
{
    *value = stash_number(self, *value, 0, self->sim->now);
}

/* As the time still to go, or -1. */
void stash_event(stash *self, event *which)
{
    sim_time now = self->sim->now;
    sim_time delay =
        stash_number(self, event_pending(which) ? which->time - now : -1, -1, NEVER - 1 - now);
    if (stash_loads(self))
        event_at(which, delay < 0 ? NEVER : now + delay);
}

const void *stash_block(stash *self, const void *bytes, size_t *size)
{
    *size = stash_count(self, *size);
    put(self, bytes, *size);
    if (!stash_loads(self))
        return bytes;
    const uint8_t *taken = take(self, *size);
    if (taken)
        return taken;
    *size = 0;
    return "";
}

const char *stash_text(stash *self, const char *text)
{
    size_t size = stash_loads(self) ? 0 : strlen(text) + 1;
    text = stash_block(self, text, &size);
    bool is_whole = size > 0 && memchr(text, 0, size) == text + size - 1;
    return stash_require(self, is_whole) ? text : "";
}

/* When loading, it gives the end of all sections. When saving, it gives where this one begins. */
size_t stash_begin(stash *self, const char *tag)
{
    if (!self->failure)
        self->section = tag;
    if (!stash_loads(self)) {
        put(self, tag, TAG_SIZE);
        put(self, (const uint8_t[LENGTH_SIZE]){0}, LENGTH_SIZE);
        return self->at;
    }
    size_t end_of_all = self->end;
    const uint8_t *head = take(self, TAG_SIZE + LENGTH_SIZE);
    size_t length = head ? stash_get_32(head + TAG_SIZE) : 0;
    if (stash_require(self,
                      head && memcmp(head, tag, TAG_SIZE) == 0 && length <= self->end - self->at))
        self->end = self->at + length;
    return end_of_all;
}

void stash_end(stash *self, size_t begun)
{
    if (stash_loads(self)) {
        stash_require(self, self->at == self->end);
        self->end = begun;
    } else if (self->mode == STASH_SAVE && !self->failure) {
        stash_put_32(self->saved + begun - LENGTH_SIZE, (uint32_t)(self->at - begun));
    }
}
