/* Names for addresses, from the label file that `ld65 -Ln` writes. */
#ifndef FORMAT_SYMBOLS_H
#define FORMAT_SYMBOLS_H

#include "format/source.h"
#include "sim/error.h"

typedef struct symbol {
    char *name;
    uint16_t address;
} symbol;

/* Zeroed, it is an empty table. */
typedef struct symbol_table {
    symbol *symbols;
    size_t count;
} symbol_table;

/* Replaces the table's content. After an error the table is as it was. */
bool symbols_load(symbol_table *table, const source *file, crtmcu_error *error);
void symbols_free(symbol_table *table);

/* Also finds `_main` as `main`, since cc65 puts an underscore before C names. */
bool symbols_find(const symbol_table *table, const char *name, uint16_t *address,
                  crtmcu_error *error);

#endif
