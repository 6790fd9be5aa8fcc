/* A Value Change Dump's declarations (IEEE 1364 §18), and finding a signal among them. */
#ifndef FORMAT_VCD_HEADER_H
#define FORMAT_VCD_HEADER_H

#include "format/vcd_lexer.h"

#include <stdint.h>

typedef struct vcd_signal {
    char *code;       /* the identifier, which several may share; `path` is in its allocation */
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
    const char **codes;  /* their identifiers, sorted */
    size_t count;
} vcd_header;

/* Errors stay in `in`. Free the header, which begins zeroed, whatever this returns. */
bool vcd_header_read(vcd_header *self, vcd_lexer *in);
void vcd_header_free(vcd_header *self);

/* For a file of another format: declare each signal, and then index them. */
bool vcd_header_declare(vcd_header *self, vcd_lexer *in, const char *name, long width,
                        bool is_real);
bool vcd_header_index(vcd_header *self, vcd_lexer *in);

/* The same pointer for all signals with that identifier. NULL if none has it. */
const char *vcd_header_code(const vcd_header *self, const char *code);

typedef struct vcd_bit {
    const vcd_signal *signal;
    size_t place; /* counted from the last digit of a value */
} vcd_bit;

/*
 * Finds a one-bit or real signal by its name, in any case and after any number of its scopes,
 * or a vector's bit as "name[3]". `option` is the way out that an error offers.
 */
bool vcd_find(const vcd_header *self, const char *file, const char *name, const char *option,
              vcd_bit *found, crtmcu_error *error);

/* Adds "; it has A, B (choose with OPTION)" to the error, with as many signals as fit. */
void vcd_offer_signals(const vcd_header *self, const char *option, crtmcu_error *error);

#endif
