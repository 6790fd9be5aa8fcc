/*
 * A walk over a machine's state, to save it or to load it. Each block has one function that names
 * its state in a fixed order, and serves both ways. That order is the snapshot format: a change to
 * it needs a new version, and code that still reads the old (docs/snapshots.md).
 *
 * Only what shortcuts leave the same may be saved, and nothing that is stale. What is loaded is
 * not trusted: a value out of range fails the walk, which then goes on to its end with harmless
 * values.
 */
#ifndef SIM_SERIALIZER_H
#define SIM_SERIALIZER_H

#include "sim/sim.h"

typedef enum stash_mode {
    STASH_SETTLE, /* before saving: ends every shortcut, and writes nothing */
    STASH_SAVE,
    STASH_LOAD
} stash_mode;

typedef struct stash {
    stash_mode mode;
    sim *sim;
    uint8_t *saved; /* for the caller to free */
    size_t capacity;
    const uint8_t *source;
    size_t at;
    size_t end;          /* of the section that is being loaded */
    const char *section; /* its tag */
    const char *failure; /* NULL while all is well */
    struct net *nets;    /* those loaded so far */
} stash;

extern const char stash_damaged[];
extern const char stash_no_memory[];

static inline bool stash_loads(const stash *self)
{
    return self->mode == STASH_LOAD;
}

void stash_fail(stash *self, const char *failure);

/* For what must hold between values that were loaded. Gives whether all is still well. */
bool stash_require(stash *self, bool holds);

/* A section has a tag of four letters and a length. They do not nest. */
size_t stash_begin(stash *self, const char *tag);
void stash_end(stash *self, size_t begun);

/* Only when loading. */
static inline void stash_skip_section(stash *self)
{
    self->at = self->end;
}

/* Gives what was loaded, or else `value`. */
int64_t stash_number(stash *self, int64_t value, int64_t least, int64_t most);

static inline int stash_choice(stash *self, int64_t value, int last)
{
    return (int)stash_number(self, value, 0, last);
}

/* Of things that follow, and take at least a byte each. */
size_t stash_count(stash *self, size_t count);

void stash_bool(stash *self, bool *value);
void stash_byte(stash *self, uint8_t *value);
void stash_word(stash *self, uint16_t *value);
void stash_bits(stash *self, uint64_t *value);
void stash_double(stash *self, double *value, double least, double most);

/* Far from overflow, and not negative. */
void stash_counter(stash *self, int *value);
void stash_tally(stash *self, int64_t *value);

/* Not after the present. */
void stash_past(stash *self, sim_time *value);
void stash_event(stash *self, event *which);

/* Both sides know the size. */
void stash_bytes(stash *self, void *bytes, size_t size);

/* With its size. What these give on loading lasts as long as the source. */
const void *stash_block(stash *self, const void *bytes, size_t *size);
const char *stash_text(stash *self, const char *text);

/* Little-endian. */
static inline uint32_t stash_get_32(const uint8_t bytes[4])
{
    return bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

static inline void stash_put_32(uint8_t bytes[4], uint32_t value)
{
    for (int i = 0; i < 4; i++)
        bytes[i] = (uint8_t)(value >> 8 * i);
}

#endif
