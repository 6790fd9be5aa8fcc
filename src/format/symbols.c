#include "format/symbols.h"

#include "format/text.h"

#include <stdlib.h>
#include <string.h>

typedef struct label {
    const char *name;
    size_t length;
    bool is_address; /* ld65 lists exported constants too, which may be wider than 16 bits */
    uint16_t address;
} label;

/* al 00C000 .name */
static bool parse_label(const char *text, label *found)
{
    if (!text_take(&text, "al "))
        return false;
    text = text_skip_spaces(text);
    size_t digits = text_hex_run(text);
    if (text[digits] != ' ')
        return false;
    *found = (label){.is_address = true};
    for (size_t i = 0; i < digits; i++) {
        found->is_address = found->is_address && found->address < 0x1000;
        found->address = (uint16_t)(found->address * 16 + text_hex_digit(text[i]));
    }
    text = text_skip_spaces(text + digits);
    if (!text_take(&text, "."))
        return false;
    found->name = text;
    while (*text > ' ' && *text != TEXT_NOT_ASCII)
        text++;
    found->length = (size_t)(text - found->name);
    text = text_skip_spaces(text);
    return found->length > 0 && (*text == '\0' || text_is_comment(text));
}

static bool append(symbol_table *table, size_t *capacity, const label *found)
{
    if (table->count == *capacity) {
        size_t larger = *capacity ? 2 * *capacity : 64;
        symbol *symbols = realloc(table->symbols, larger * sizeof *symbols);
        if (!symbols)
            return false;
        table->symbols = symbols;
        *capacity = larger;
    }
    char *name = calloc(found->length + 1, 1);
    if (!name)
        return false;
    memcpy(name, found->name, found->length);
    table->symbols[table->count++] = (symbol){.name = name, .address = found->address};
    return true;
}

static bool read_labels(text_reader *reader, symbol_table *table, crtmcu_error *error)
{
    size_t capacity = 0;
    for (const char *line; (line = text_next_line(reader));) {
        if (text_is_comment(line))
            continue;
        label found;
        if (!parse_label(line, &found))
            return FAIL_AT_LINE(
                reader, error, "expected a label such as \"al 00C000 .reset\", as ld65 -Ln writes");
        if (found.is_address && !append(table, &capacity, &found))
            return FAIL(error, "%s: out of memory", reader->name);
    }
    if (table->count == 0)
        return FAIL(error, "%s has no labels; assemble with -g and link with -Ln", reader->name);
    return true;
}

bool symbols_load(symbol_table *table, const source *file, crtmcu_error *error)
{
    text_reader reader;
    if (!text_open(&reader, file, error))
        return false;
    symbol_table fresh = {0};
    bool loaded = read_labels(&reader, &fresh, error);
    text_close(&reader);
    if (!loaded) {
        symbols_free(&fresh);
        return false;
    }
    symbols_free(table);
    *table = fresh;
    return true;
}

void symbols_free(symbol_table *table)
{
    for (size_t i = 0; i < table->count; i++)
        free(table->symbols[i].name);
    free(table->symbols);
    *table = (symbol_table){0};
}

static const symbol *first_named(const symbol_table *table, const char *prefix, const char *name)
{
    for (size_t i = 0; i < table->count; i++) {
        const char *rest = table->symbols[i].name;
        if (text_take(&rest, prefix) && strcmp(rest, name) == 0)
            return &table->symbols[i];
    }
    return NULL;
}

bool symbols_find(const symbol_table *table, const char *name, uint16_t *address,
                  crtmcu_error *error)
{
    if (table->count == 0)
        return FAIL(error, "cannot look up \"%.100s\": no symbols are loaded", name);
    const symbol *found = first_named(table, "", name);
    if (!found)
        found = first_named(table, "_", name);
    if (!found)
        return FAIL(error, "no symbol is named \"%.100s\"", name);
    for (const symbol *other = found + 1; other < table->symbols + table->count; other++)
        if (other->address != found->address && strcmp(other->name, found->name) == 0)
            return FAIL(error, "symbol \"%.100s\" is at both $%04X and $%04X; give the address",
                        found->name, found->address, other->address);
    *address = found->address;
    return true;
}
