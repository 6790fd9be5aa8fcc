/* Labels that the user adds to a symbol table, and takes out again, one at a time. */
#ifndef FORMAT_OWN_LABELS_H
#define FORMAT_OWN_LABELS_H

#include "format/symbols.h"

/* The name must be an identifier that stands for no other address. */
bool own_label_add(symbol_table *table, const char *name, uint16_t address, crtmcu_error *error);

/* Takes out the last label of that name. False if there is none. */
bool own_label_remove(symbol_table *table, const char *name);

#endif
