/* A Value Change Dump's declarations (IEEE 1364 §18), and finding a signal among them. */
#ifndef APP_REPLAY_VCD_HEADER_H
#define APP_REPLAY_VCD_HEADER_H

#include "replay/words.h"

#include <stdint.h>

typedef struct vcd_signal {
    char *code;       /* the identifier, which several may share; it owns the block of all three */
    const char *path; /* "bench.dut.scl", without a vector's range */
    const char *name; /* the end of `path` */
    long width;
    long left; /* the numbers of the first and last bits */
    long right;
    bool is_real;
} vcd_signal;

typedef struct vcd_header {
    uint64_t tick_fs;
    vcd_signal *signals; /* as declared */
    const char **codes;  /* theirs, sorted */
    size_t count;
} vcd_header;

/* Free the header, which begins zeroed, whatever this returns. */
bool vcd_header_read(vcd_header *self, words *in);
void vcd_header_free(vcd_header *self);

/* The same pointer for all signals with that identifier. NULL if none has it. */
const char *vcd_header_code(const vcd_header *self, const char *code);

typedef struct vcd_bit {
    const vcd_signal *signal;
    size_t place; /* counted from the last digit of a value */
} vcd_bit;

/*
 * Finds a one-bit or real signal by its name, after as many of its scopes as `name` cares to give,
 * in any case; or a vector's bit as "name[3]". `option` is the way out that an error offers.
 */
bool vcd_find(const vcd_header *self, const char *file, const char *name, const char *option,
              vcd_bit *found);

/* The first signals' paths, for a message. */
void vcd_list_signals(const vcd_header *self, char *list, size_t size);

#endif
