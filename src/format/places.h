/* Which symbols name routines and variables, and how far each reaches. */
#ifndef FORMAT_PLACES_H
#define FORMAT_PLACES_H

#include "format/symbols.h"

/* Makes the table's places from its symbols. False if memory is short. */
bool places_index(symbol_table *table);

/* Whether it is a name that cc65 makes up, such as L001A. */
bool is_compilers_label(const char *name);

/* NULL if none holds the address. */
const place *place_at(const symbol_table *table, uint16_t address);

#endif
