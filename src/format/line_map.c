#include "format/line_map.h"

#include <stdlib.h>
#include <string.h>

static int compare(uint32_t a, uint32_t b)
{
    return (a > b) - (a < b);
}

static int by_size(const void *first, const void *second)
{
    const line_claim *a = first;
    const line_claim *b = second;
    int order = compare(a->span.end - a->span.start, b->span.end - b->span.start);
    order = order ? order : compare(b->span.is_data, a->span.is_data);
    order = order ? order : compare(a->file, b->file);
    return order ? order : compare(a->line, b->line);
}

/* skip[] leads past the addresses that are taken, so that overlapping claims cost nothing. */
static uint32_t first_free(uint32_t *skip, uint32_t address)
{
    while (skip[address] != address) {
        skip[address] = skip[skip[address]];
        address = skip[address];
    }
    return address;
}

static void free_all(uint32_t *skip)
{
    for (uint32_t address = 0; address <= SYMBOL_ADDRESSES; address++)
        skip[address] = address;
}

static bool take_next(uint32_t *skip, const span *from, uint32_t *address)
{
    *address = first_free(skip, from->start);
    if (*address >= from->end)
        return false;
    skip[*address] = *address + 1;
    return true;
}

/* The smallest span around an address is that of one statement. */
static void mark_instructions(address_info *at, const line_claim *claims, size_t count,
                              uint32_t *skip)
{
    free_all(skip);
    for (size_t i = 0; i < count; i++) {
        const span *each = &claims[i].span;
        for (uint32_t address; take_next(skip, each, &address);) {
            at[address].is_instruction = address == each->start && !each->is_data &&
                                         each->end - each->start <= LONGEST_INSTRUCTION;
            if (at[address].is_instruction)
                at[address].statement_size = (uint8_t)(each->end - each->start);
        }
    }
}

static void give_lines(address_info *at, const line_claim *claims, size_t count, uint32_t *skip)
{
    free_all(skip);
    for (line_kind kind = LINE_C; kind <= LINE_MACRO; kind++)
        for (size_t i = 0; i < count; i++)
            for (uint32_t address;
                 claims[i].kind == kind && take_next(skip, &claims[i].span, &address);) {
                at[address].file = claims[i].file;
                at[address].line = claims[i].line;
            }
}

typedef struct file_use {
    const char *name;
    uint32_t id;
} file_use;

static int by_name(const void *first, const void *second)
{
    return strcmp(((const file_use *)first)->name, ((const file_use *)second)->name);
}

/* ld65 lists a file again if it changed between the builds of two modules. */
static void unify_files(debug_info *debug, file_use *sorted, uint32_t *same_as)
{
    for (size_t i = 0; i < debug->file_count; i++)
        sorted[i] = (file_use){debug->files[i], (uint32_t)i};
    qsort(sorted, debug->file_count, sizeof *sorted, by_name);
    for (size_t i = 0; i < debug->file_count; i++)
        same_as[sorted[i].id] = i && by_name(&sorted[i - 1], &sorted[i]) == 0
                                    ? same_as[sorted[i - 1].id]
                                    : sorted[i].id;
    for (address_info *each = debug->at; each < debug->at + SYMBOL_ADDRESSES; each++)
        if (each->line)
            each->file = same_as[each->file];
}

static void drop_unused_files(debug_info *debug, bool *used)
{
    for (const address_info *each = debug->at; each < debug->at + SYMBOL_ADDRESSES; each++)
        if (each->line)
            used[each->file] = true;
    for (size_t i = 0; i < debug->file_count; i++)
        if (!used[i]) {
            free(debug->files[i]);
            debug->files[i] = NULL;
        }
}

bool line_map_make(debug_info *debug, line_claim *claims, size_t count)
{
    uint32_t *skip = calloc(SYMBOL_ADDRESSES + 1, sizeof *skip);
    file_use *sorted = calloc(debug->file_count + 1, sizeof *sorted);
    uint32_t *same_as = calloc(debug->file_count + 1, sizeof *same_as);
    bool *used = calloc(debug->file_count + 1, sizeof *used);
    bool made = skip && sorted && same_as && used;
    if (made) {
        if (count)
            qsort(claims, count, sizeof *claims, by_size);
        mark_instructions(debug->at, claims, count, skip);
        give_lines(debug->at, claims, count, skip);
        unify_files(debug, sorted, same_as);
        drop_unused_files(debug, used);
    }
    free(skip);
    free(sorted);
    free(same_as);
    free(used);
    return made;
}

bool line_map_mark_segments(address_info *at, const span *segments, size_t count)
{
    uint32_t *skip = calloc(SYMBOL_ADDRESSES + 1, sizeof *skip);
    if (!skip)
        return false;
    free_all(skip);
    for (size_t i = 0; i < count; i++)
        for (uint32_t address; take_next(skip, &segments[i], &address);)
            at[address].in_segment = true;
    free(skip);
    return true;
}
