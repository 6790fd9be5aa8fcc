#include "common/counter_table.h"

#include <stdlib.h>
#include <string.h>

static bool make_room(ledger *self)
{
    if (self->count < self->capacity)
        return true;
    size_t larger = self->capacity ? 2 * self->capacity : 256;
    ledger_entry *entries = realloc(self->entries, larger * sizeof *entries);
    if (!entries)
        return false;
    self->entries = entries;
    self->capacity = larger;
    return true;
}

static void free_entry(ledger_entry *entry)
{
    free(entry->file);
    free(entry->name);
}

void ledger_add(ledger *self, const char *file, const char *name, ledger_entry entry)
{
    /* A hostile symbol file could otherwise have megabytes copied for each instruction. */
    enum { LONGEST_TEXT = 1024 };
    entry.file = strndup(file, LONGEST_TEXT);
    entry.name = strndup(name, LONGEST_TEXT);
    if (entry.file && entry.name && make_room(self)) {
        self->entries[self->count++] = entry;
    } else {
        free_entry(&entry);
        self->out_of_memory = true;
    }
}

static int compare(unsigned a, unsigned b)
{
    return (a > b) - (a < b);
}

static int by_key(const void *first, const void *second)
{
    const ledger_entry *a = first;
    const ledger_entry *b = second;
    int order = strcmp(a->file, b->file);
    order = order ? order : a->kind - b->kind;
    order = order ? order : strcmp(a->name, b->name);
    order = order ? order : compare(a->line, b->line);
    return order ? order : compare(a->index, b->index);
}

void ledger_merge(ledger *self, ledger_rule rule)
{
    if (!self->count)
        return;
    qsort(self->entries, self->count, sizeof *self->entries, by_key);
    ledger_entry *kept = self->entries;
    for (ledger_entry *each = kept + 1; each < self->entries + self->count; each++) {
        if (by_key(kept, each) != 0) {
            *++kept = *each;
            continue;
        }
        for (int i = 0; i < LEDGER_COUNTS; i++)
            if (rule == LEDGER_SUM)
                kept->counts[i] += each->counts[i];
            else if (each->counts[i] > kept->counts[i])
                kept->counts[i] = each->counts[i];
        free_entry(each);
    }
    self->count = (size_t)(kept - self->entries) + 1;
}

void ledger_free(ledger *self)
{
    for (size_t i = 0; i < self->count; i++)
        free_entry(&self->entries[i]);
    free(self->entries);
    *self = (ledger){0};
}
