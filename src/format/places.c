#include "format/places.h"

#include "format/text.h"

#include <stdlib.h>
#include <string.h>

/* A label file gives no sizes. What lies in the first pages is taken for variables. */
enum { PAGE = 0x100, END_OF_VARIABLES = 0x280, VARIABLE_REACH = 32, ROUTINE_REACH = 1024 };

/*
 * Of the symbols at one address, the highest rank counts. A fence only ends the symbol before it.
 */
typedef enum rank { RANK_NONE, RANK_FENCE, RANK_LABEL, RANK_DESCRIBED, RANK_C, RANK_PROC } rank;

typedef struct candidate {
    const symbol *symbol;
    rank rank;
} candidate;

bool is_compilers_label(const char *name)
{
    return *name && strchr("LMS", *name) && text_is_digit(name[1]) && text_hex_run(name + 1) == 4 &&
           !name[5];
}

static bool is_c_name(const char *name)
{
    return name[0] == '_' && name[1];
}

static bool ends_with(const char *name, const char *end)
{
    size_t length = strlen(name);
    return length >= strlen(end) && strcmp(name + length - strlen(end), end) == 0;
}

static rank rank_of(const symbol *each, const address_info *at)
{
    const char *name = each->name;
    if (each->is_constant || each->is_local || *name == '@' || strstr(name, "LOCAL-MACRO"))
        return RANK_NONE;
    if (strncmp(name, "__", 2) == 0 && ends_with(name, "__"))
        return ends_with(name, "_RUN__") || ends_with(name, "_LOAD__") ||
                       ends_with(name, "_START__")
                   ? RANK_FENCE
                   : RANK_NONE;
    if (is_compilers_label(name))
        return each->is_described || each->address < END_OF_VARIABLES ? RANK_FENCE : RANK_NONE;
    if (at && !each->is_described && !at[each->address].in_segment)
        return RANK_NONE;
    if (each->proc_size)
        return RANK_PROC;
    if (is_c_name(name))
        return RANK_C;
    return each->is_described ? RANK_DESCRIBED : RANK_LABEL;
}

/* A label file lists a module's own labels after the aliases that the linker made for them. */
static int by_address_then_best(const void *first, const void *second)
{
    const candidate *a = first;
    const candidate *b = second;
    if (a->symbol->address != b->symbol->address)
        return a->symbol->address - b->symbol->address;
    if (a->rank != b->rank)
        return (int)b->rank - (int)a->rank;
    return (a->symbol < b->symbol) - (a->symbol > b->symbol);
}

static uint32_t smaller(uint32_t a, uint32_t b)
{
    return a < b ? a : b;
}

/* `next` is where the next candidate is. */
static uint32_t end_of(const symbol *each, uint32_t next, const address_info *at)
{
    uint32_t start = each->address;
    if (each->proc_size)
        return start + smaller(each->proc_size, SYMBOL_ADDRESSES - start);
    if (at) {
        uint32_t end = start + 1;
        while (end < next && at[start].in_segment && !at[end].is_boundary)
            end++;
        return end;
    }
    if (start >= END_OF_VARIABLES)
        return smaller(next, start + ROUTINE_REACH);
    return smaller(next, smaller(start + VARIABLE_REACH, (start / PAGE + 1) * PAGE));
}

static void add_places(symbol_table *table, const candidate *sorted, size_t count)
{
    uint32_t free_from = 0;
    for (size_t i = 0, next; i < count; i = next) {
        const symbol *each = sorted[i].symbol;
        for (next = i + 1; next < count && sorted[next].symbol->address == each->address;)
            next++;
        if (sorted[i].rank == RANK_FENCE || each->address < free_from)
            continue;
        free_from = end_of(each, next < count ? sorted[next].symbol->address : SYMBOL_ADDRESSES,
                           table->debug.at);
        table->places[table->place_count++] = (place){
            .name = each->name + is_c_name(each->name),
            .start = each->address,
            .end = free_from,
            .is_proc = each->proc_size > 0,
            .is_c_name = is_c_name(each->name),
        };
    }
}

bool places_index(symbol_table *table)
{
    candidate *sorted = calloc(table->count + 1, sizeof *sorted);
    table->places = calloc(table->count + 1, sizeof *table->places);
    bool made = sorted && table->places;
    if (made) {
        size_t count = 0;
        for (size_t i = 0; i < table->count; i++) {
            sorted[count] =
                (candidate){&table->symbols[i], rank_of(&table->symbols[i], table->debug.at)};
            count += sorted[count].rank != RANK_NONE;
        }
        qsort(sorted, count, sizeof *sorted, by_address_then_best);
        add_places(table, sorted, count);
    }
    free(sorted);
    return made;
}

static int against_place(const void *key, const void *element)
{
    uint16_t address = *(const uint16_t *)key;
    const place *each = element;
    return address < each->start ? -1 : address >= each->end;
}

const place *place_at(const symbol_table *table, uint16_t address)
{
    if (!table->place_count)
        return NULL;
    return bsearch(&address, table->places, table->place_count, sizeof(place), against_place);
}
