/* What the names in an expression stand for. */
#ifndef DEBUGGER_NAMES_H
#define DEBUGGER_NAMES_H

#include "debugger/expression.h"

enum { LONGEST_NAME = 128 };

typedef struct meaning {
    operation operation;
    unsigned load; /* if not 0, the name means this many bytes at that address */
} meaning;

/* The length of the name or number that `text` begins with. */
size_t name_length(const char *text);

/* Whether `text` begins with one of gdb's "$pc", "$sp", "$a" and the like. */
bool is_dollar_name(const char *text);

/* What a symbol at this address stands for. */
meaning meaning_at(const crtmcu *machine, uint16_t address);

bool look_up_name(crtmcu *machine, const char *name, bool in_condition, meaning *found,
                  crtmcu_error *error);

/*
 * Looks up the name at *cursor among a register_row's `bits`, which may be NULL. Gives the bit's
 * number and moves *cursor past the name, or gives -1.
 */
int take_bit_name(const char **cursor, const char *bits);

#endif
