/* A set of addresses of instructions. Every chip's ROM lies in the upper half of the map. */
#ifndef EXPLORE_CODE_SET_H
#define EXPLORE_CODE_SET_H

#include <stdbool.h>
#include <stdint.h>

enum { CODE_BASE = 0x8000, CODE_SIZE = 0x8000, CODE_END = 0x10000, CODE_WORDS = CODE_SIZE / 64 };

typedef struct code_set {
    uint64_t words[CODE_WORDS];
} code_set;

static inline bool code_has(const code_set *self, unsigned address)
{
    return self->words[(address - CODE_BASE) / 64] >> address % 64 & 1;
}

static inline void code_add(code_set *self, unsigned address)
{
    self->words[(address - CODE_BASE) / 64] |= (uint64_t)1 << address % 64;
}

static inline void code_merge(code_set *self, const code_set *other)
{
    for (int i = 0; i < CODE_WORDS; i++)
        self->words[i] |= other->words[i];
}

static inline void code_remove(code_set *self, const code_set *other)
{
    for (int i = 0; i < CODE_WORDS; i++)
        self->words[i] &= ~other->words[i];
}

static inline void code_intersect(code_set *self, const code_set *other)
{
    for (int i = 0; i < CODE_WORDS; i++)
        self->words[i] &= other->words[i];
}

/* Counts those that `known` lacks, or with NULL all. */
static inline int code_count(const code_set *self, const code_set *known)
{
    int count = 0;
    for (int i = 0; i < CODE_WORDS; i++)
        for (uint64_t bits = self->words[i] & ~(known ? known->words[i] : 0); bits; count++)
            bits &= bits - 1;
    return count;
}

#endif
