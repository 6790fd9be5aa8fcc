/*
 * Adds to the debug file's C variables what only the source says: their types, the names of static
 * ones, and those of inner blocks. Each addition is checked against the debug file, and is left
 * out where the two disagree.
 */
#ifndef FORMAT_C_SOURCE_H
#define FORMAT_C_SOURCE_H

#include "format/symbols.h"

#include <crtmcu/symbols.h>

/* As crtmcu_load_sources(). */
bool c_sources_read(symbol_table *table, crtmcu_source_callback *read, void *user,
                    crtmcu_error *error);

#endif
