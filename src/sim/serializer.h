/*
 * Saves a machine's state to a snapshot, or loads it. Each block has one function that lists its
 * state in a fixed order and serves both directions. That order is the snapshot format, so a value
 * that a released version lacks goes behind serializer_has_version() (see docs/snapshots.md).
 *
 * A block may save only state that is the same with and without shortcuts, and nothing stale.
 * Loaded data is not trusted: a value out of range sets `failure`, and the remaining calls give
 * harmless values, so that a block need not check after each one.
 */
#ifndef SIM_SERIALIZER_H
#define SIM_SERIALIZER_H

#include "sim/sim.h"

/* The format version that saving writes. Loading accepts this one and every older one. */
enum { SNAPSHOT_VERSION = 2 };

typedef enum serializer_mode {
    SERIALIZE_PREPARE, /* before saving: ends every shortcut, and writes nothing */
    SERIALIZE_SAVE,
    SERIALIZE_LOAD
} serializer_mode;

typedef struct serializer {
    serializer_mode mode;
    uint32_t version; /* of the file being loaded; unused when saving */
    sim *sim;
    uint8_t *saved; /* for the caller to free */
    size_t capacity;
    const uint8_t *source;
    size_t at;
    size_t end;          /* of the section that is being loaded */
    const char *section; /* its tag */
    const char *failure; /* the first one, or NULL */
    struct net *nets;    /* those loaded so far */
} serializer;

extern const char serializer_damaged[];
extern const char serializer_no_memory[];

static inline bool serializer_is_loading(const serializer *self)
{
    return self->mode == SERIALIZE_LOAD;
}

/*
 * Whether the snapshot holds the values that format `version` added. This is always true when
 * saving. When it is false, the block sets those values to what the older format implied:
 *
 *     if (serializer_has_version(s, 2))
 *         serialize_bool(s, &self->is_armed);
 *     else
 *         self->is_armed = false;
 */
static inline bool serializer_has_version(const serializer *self, uint32_t version)
{
    return !serializer_is_loading(self) || self->version >= version;
}

void serializer_fail(serializer *self, const char *failure);

/* Fails the load unless `holds`. Gives false after any failure. */
bool serializer_require(serializer *self, bool holds);

/* A section has a tag of four letters and a length. They do not nest. */
size_t serializer_begin_section(serializer *self, const char *tag);
void serializer_end_section(serializer *self, size_t begun);

/* Only when loading. */
static inline void serializer_skip_section(serializer *self)
{
    self->at = self->end;
}

/* Gives what was loaded, or else `value`. */
int64_t serialize_number(serializer *self, int64_t value, int64_t min, int64_t max);

static inline int serialize_choice(serializer *self, int64_t value, int last)
{
    return (int)serialize_number(self, value, 0, last);
}

/* The number of items that follow. Each must take at least a byte, which bounds a loaded count. */
size_t serialize_count(serializer *self, size_t count);

void serialize_bool(serializer *self, bool *value);
void serialize_byte(serializer *self, uint8_t *value);
void serialize_word(serializer *self, uint16_t *value);
void serialize_bits(serializer *self, uint64_t *value);
void serialize_double(serializer *self, double *value, double min, double max);

/* A loaded counter must be non-negative and far from overflow. */
void serialize_counter(serializer *self, int *value);
void serialize_counter64(serializer *self, int64_t *value);

/* A loaded time must not lie in the future. */
void serialize_past_time(serializer *self, sim_time *value);
void serialize_event(serializer *self, event *which);

/* The size is not stored. */
void serialize_bytes(serializer *self, void *bytes, size_t size);

/* These store the size. On loading they give a pointer into the source. */
const void *serialize_block(serializer *self, const void *bytes, size_t *size);
const char *serialize_text(serializer *self, const char *text);

/* Little-endian. */
static inline uint32_t get_le32(const uint8_t bytes[4])
{
    return bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

static inline void put_le32(uint8_t bytes[4], uint32_t value)
{
    for (int i = 0; i < 4; i++)
        bytes[i] = (uint8_t)(value >> 8 * i);
}

#endif
