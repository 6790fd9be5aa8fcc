#include "format/own_labels.h"

#include "format/places.h"
#include "format/text.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST_LABEL = 63 };

static bool is_identifier(const char *name)
{
    size_t length = strspn(name, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_");
    return length && length <= LONGEST_LABEL && !name[length] && !text_is_digit(*name);
}

static bool index_again(symbol_table *table)
{
    free(table->places);
    table->place_count = 0;
    return places_index(table);
}

bool own_label_add(symbol_table *table, const char *name, uint16_t address, crtmcu_error *error)
{
    uint16_t taken = 0;
    if (!is_identifier(name))
        return FAIL(error,
                    "\"%.80s\" is no label: use up to %d letters, digits and _, and no digit first",
                    name, LONGEST_LABEL);
    if (symbols_find(table, name, &taken, NULL) && taken != address)
        return FAIL(error, "%s already names $%04X; choose another name", name, taken);
    symbol *symbols = realloc(table->symbols, (table->count + 1) * sizeof *symbols);
    if (symbols)
        table->symbols = symbols;
    if (!symbols ||
        !symbol_list_add(&table->labels, (symbol){.address = address}, name, strlen(name)))
        return FAIL(error, "out of memory");
    symbols[table->count++] = table->labels.symbols[table->labels.count - 1];
    return index_again(table) || FAIL(error, "out of memory");
}

/* The entry is told by its name's pointer, which the list and the table share. */
static void remove_entry(symbol *symbols, size_t *count, const char *name)
{
    size_t kept = 0;
    for (size_t i = 0; i < *count; i++)
        if (symbols[i].name != name)
            symbols[kept++] = symbols[i];
    *count = kept;
}

bool own_label_remove(symbol_table *table, const char *name)
{
    for (size_t i = table->labels.count; i-- > 0;) {
        char *found = table->labels.symbols[i].name;
        if (strcmp(found, name) != 0)
            continue;
        remove_entry(table->symbols, &table->count, found);
        remove_entry(table->labels.symbols, &table->labels.count, found);
        free(found);
        index_again(table);
        return true;
    }
    return false;
}
