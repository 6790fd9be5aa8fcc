#include "format/symbols.h"

#include "format/debug_file.h"
#include "format/elf.h"
#include "format/file_kind.h"
#include "format/label_file.h"
#include "format/places.h"
#include "sim/array.h"

#include <string.h>

bool symbol_list_add(symbol_list *list, symbol added, const char *name, size_t length)
{
    symbol *symbols = array_grow(list->symbols, list->count, sizeof *symbols);
    if (!symbols)
        return false;
    list->symbols = symbols;
    added.name = calloc(length + 1, 1);
    if (!added.name)
        return false;
    memcpy(added.name, name, length);
    symbols[list->count++] = added;
    return true;
}

void symbol_list_free(symbol_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->symbols[i].name);
    free(list->symbols);
    *list = (symbol_list){0};
}

static int by_address_and_name(const void *first, const void *second)
{
    const symbol *a = first;
    const symbol *b = second;
    return a->address != b->address ? a->address - b->address : strcmp(a->name, b->name);
}

/* The debug file's symbols, which must be sorted, then the labels that it lacks. */
static bool merge(symbol_table *table)
{
    const symbol_list *known = &table->debug.names;
    table->symbols = calloc(known->count + table->labels.count + 1, sizeof(symbol));
    if (!table->symbols)
        return false;
    for (size_t i = 0; i < known->count; i++)
        table->symbols[table->count++] = known->symbols[i];
    for (size_t i = 0; i < table->labels.count; i++) {
        const symbol *label = &table->labels.symbols[i];
        if (!known->count ||
            !bsearch(label, known->symbols, known->count, sizeof *label, by_address_and_name))
            table->symbols[table->count++] = *label;
    }
    return true;
}

static bool read_debug_file(text_reader *reader, const source *file, debug_info *debug,
                            crtmcu_error *error)
{
    if (!debug_file_read(reader, file, debug, error))
        return false;
    if (debug->names.count)
        qsort(debug->names.symbols, debug->names.count, sizeof(symbol), by_address_and_name);
    return true;
}

/* Frees the index, and what came from one of the two files. */
static void free_half(symbol_table *table, bool debug)
{
    if (debug)
        debug_info_free(&table->debug);
    else
        symbol_list_free(&table->labels);
    free(table->symbols);
    free(table->places);
}

bool symbols_load(symbol_table *table, const source *file, crtmcu_error *error)
{
    if (file->size > LARGEST_SYMBOL_FILE)
        return FAIL(error, "%s is %zu bytes; a symbol file may have %d MB", file->name, file->size,
                    LARGEST_SYMBOL_FILE >> 20);
    if (!is_elf(file) && foreign_file_kind(file))
        return FAIL(error, "%s is %s, and no symbol file", file->name, foreign_file_kind(file));
    text_reader reader;
    if (!text_open(&reader, file, error))
        return false;
    bool debug = is_debug_file(&reader);
    symbol_table fresh = {.rom_start = table->rom_start};
    bool loaded;
    if (debug) {
        fresh.labels = table->labels;
        loaded = read_debug_file(&reader, file, &fresh.debug, error);
    } else {
        fresh.debug = table->debug;
        loaded = is_elf(file) ? elf_read_symbols(file, &fresh.labels, error)
                              : label_file_read(&reader, table->rom_start, &fresh.labels, error);
    }
    text_close(&reader);
    if (loaded && !(merge(&fresh) && places_index(&fresh)))
        loaded = FAIL(error, "%s: out of memory", file->name);
    free_half(loaded ? table : &fresh, debug);
    if (loaded)
        *table = fresh;
    return loaded;
}

void symbols_free(symbol_table *table)
{
    symbol_list_free(&table->labels);
    free_half(table, true);
    *table = (symbol_table){0};
}

static const symbol *first_named(const symbol_table *table, const char *prefix, const char *name,
                                 bool constant)
{
    for (size_t i = 0; i < table->count; i++) {
        const char *rest = table->symbols[i].name;
        if (table->symbols[i].is_constant == constant && text_take(&rest, prefix) &&
            strcmp(rest, name) == 0)
            return &table->symbols[i];
    }
    return NULL;
}

bool symbols_find(const symbol_table *table, const char *name, uint16_t *address,
                  crtmcu_error *error)
{
    if (table->count == 0)
        return FAIL(error, "cannot look up \"%.100s\": no symbols are loaded", name);
    const symbol *found = NULL;
    for (int constant = 0; constant < 2 && !found; constant++) {
        found = first_named(table, "", name, constant);
        if (!found)
            found = first_named(table, "_", name, constant);
    }
    if (!found)
        return FAIL(error, "no symbol is named \"%.100s\"", name);
    for (const symbol *other = found + 1; other < table->symbols + table->count; other++)
        if (other->address != found->address && other->is_constant == found->is_constant &&
            strcmp(other->name, found->name) == 0)
            return FAIL(error, "symbol \"%.100s\" is at both $%04X and $%04X; give the address",
                        found->name, found->address, other->address);
    *address = found->address;
    return true;
}
