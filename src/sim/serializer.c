#include "sim/serializer.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

const char serializer_damaged[] = "a value is impossible";
const char serializer_no_memory[] = "out of memory";

enum { TAG_SIZE = 4, LENGTH_SIZE = 4, FIRST_CAPACITY = 1 << 16 };

void serializer_fail(serializer *self, const char *failure)
{
    if (!self->failure)
        self->failure = failure;
}

bool serializer_require(serializer *self, bool holds)
{
    if (!holds && serializer_is_loading(self))
        serializer_fail(self, serializer_damaged);
    return !self->failure;
}

static void put(serializer *self, const void *bytes, size_t size)
{
    if (self->mode != SERIALIZE_SAVE || self->failure || size == 0)
        return;
    if (size > self->capacity - self->at) {
        size_t capacity = 2 * self->capacity + size + FIRST_CAPACITY;
        uint8_t *grown = realloc(self->saved, capacity);
        if (!grown) {
            serializer_fail(self, serializer_no_memory);
            return;
        }
        self->saved = grown;
        self->capacity = capacity;
    }
    memcpy(self->saved + self->at, bytes, size);
    self->at += size;
}

/* NULL if the section does not hold that many. */
static const uint8_t *take(serializer *self, size_t size)
{
    if (!serializer_require(self, size <= self->end - self->at))
        return NULL;
    self->at += size;
    return self->source + self->at - size;
}

void serialize_bytes(serializer *self, void *bytes, size_t size)
{
    const uint8_t *taken = serializer_is_loading(self) ? take(self, size) : NULL;
    if (taken && size)
        memcpy(bytes, taken, size);
    put(self, bytes, size);
}

/* Seven bits a byte, the lowest first. Bit 7 says that more follow. */
void serialize_bits(serializer *self, uint64_t *value)
{
    if (!serializer_is_loading(self)) {
        uint8_t bytes[10];
        size_t size = 0;
        for (uint64_t rest = *value; size == 0 || rest; rest >>= 7)
            bytes[size++] = (uint8_t)(rest > 0x7F ? rest | 0x80 : rest);
        put(self, bytes, size);
        return;
    }
    *value = 0;
    for (int shift = 0; serializer_require(self, shift < 64); shift += 7) {
        const uint8_t *byte = take(self, 1);
        if (!byte)
            return;
        *value |= (uint64_t)(*byte & 0x7F) << shift;
        if (*byte < 0x80)
            return;
    }
}

/* The sign goes in bit 0, so that a small negative number is short too. */
int64_t serialize_number(serializer *self, int64_t value, int64_t min, int64_t max)
{
    uint64_t bits = value < 0 ? ~((uint64_t)value << 1) : (uint64_t)value << 1;
    serialize_bits(self, &bits);
    if (!serializer_is_loading(self))
        return value;
    value = bits & 1 ? -(int64_t)(bits >> 1) - 1 : (int64_t)(bits >> 1);
    return serializer_require(self, value >= min && value <= max) ? value : min;
}

size_t serialize_count(serializer *self, size_t count)
{
    return (size_t)serialize_number(
        self, (int64_t)count, 0, serializer_is_loading(self) ? (int64_t)(self->end - self->at) : 0);
}

void serialize_bool(serializer *self, bool *value)
{
    *value = serialize_choice(self, *value, 1);
}

void serialize_byte(serializer *self, uint8_t *value)
{
    serialize_bytes(self, value, 1);
}

void serialize_word(serializer *self, uint16_t *value)
{
    *value = (uint16_t)serialize_choice(self, *value, UINT16_MAX);
}

/* As its IEEE 754 bits. */
void serialize_double(serializer *self, double *value, double min, double max)
{
    uint64_t bits = 0;
    _Static_assert(sizeof bits == sizeof *value, "a double has 64 bits");
    memcpy(&bits, value, sizeof bits);
    serialize_bits(self, &bits);
    memcpy(value, &bits, sizeof bits);
    serializer_require(self, *value >= min && *value <= max);
}

void serialize_counter(serializer *self, int *value)
{
    *value = serialize_choice(self, *value, INT_MAX / 2);
}

void serialize_counter64(serializer *self, int64_t *value)
{
    *value = serialize_number(self, *value, 0, INT64_MAX / 8);
}

void serialize_past_time(serializer *self, sim_time *value)
{
    *value = serialize_number(self, *value, 0, self->sim->now);
}

/* As the time still to go, or -1. */
void serialize_event(serializer *self, event *which)
{
    sim_time now = self->sim->now;
    sim_time delay =
        serialize_number(self, event_pending(which) ? which->time - now : -1, -1, NEVER - 1 - now);
    if (serializer_is_loading(self))
        event_at(which, delay < 0 ? NEVER : now + delay);
}

const void *serialize_block(serializer *self, const void *bytes, size_t *size)
{
    *size = serialize_count(self, *size);
    put(self, bytes, *size);
    if (!serializer_is_loading(self))
        return bytes;
    const uint8_t *taken = take(self, *size);
    if (taken)
        return taken;
    *size = 0;
    return "";
}

const char *serialize_text(serializer *self, const char *text)
{
    size_t size = serializer_is_loading(self) ? 0 : strlen(text) + 1;
    text = serialize_block(self, text, &size);
    bool is_whole = size > 0 && memchr(text, 0, size) == text + size - 1;
    return serializer_require(self, is_whole) ? text : "";
}

/*
 * Gives what serializer_end_section() needs: the end of the file when loading, and the start of
 * this section when saving.
 */
size_t serializer_begin_section(serializer *self, const char *tag)
{
    if (!self->failure)
        self->section = tag;
    if (!serializer_is_loading(self)) {
        put(self, tag, TAG_SIZE);
        put(self, (const uint8_t[LENGTH_SIZE]){0}, LENGTH_SIZE);
        return self->at;
    }
    size_t end_of_all = self->end;
    const uint8_t *head = take(self, TAG_SIZE + LENGTH_SIZE);
    size_t length = head ? get_le32(head + TAG_SIZE) : 0;
    if (serializer_require(self, head && memcmp(head, tag, TAG_SIZE) == 0 &&
                                     length <= self->end - self->at))
        self->end = self->at + length;
    return end_of_all;
}

void serializer_end_section(serializer *self, size_t begun)
{
    if (serializer_is_loading(self)) {
        serializer_require(self, self->at == self->end);
        self->end = begun;
    } else if (self->mode == SERIALIZE_SAVE && !self->failure) {
        put_le32(self->saved + begun - LENGTH_SIZE, (uint32_t)(self->at - begun));
    }
}
