#include "common/counter_table.h"

#include "common/jobs.h"

#include <stdlib.h>
#include <string.h>

static bool make_room(counter_table *self)
{
    if (self->count < self->capacity)
        return true;
    size_t larger = self->capacity ? 2 * self->capacity : 256;
    counter_row *entries = realloc(self->entries, larger * sizeof *entries);
    if (!entries)
        return false;
    self->entries = entries;
    self->capacity = larger;
    return true;
}

static void free_entry(counter_row *entry)
{
    free(entry->file);
    free(entry->name);
}

void counter_table_add(counter_table *self, const char *file, const char *name, counter_row entry)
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
    const counter_row *a = first;
    const counter_row *b = second;
    int order = strcmp(a->file, b->file);
    order = order ? order : a->kind - b->kind;
    order = order ? order : strcmp(a->name, b->name);
    order = order ? order : compare(a->line, b->line);
    return order ? order : compare(a->index, b->index);
}

void counter_table_merge(counter_table *self, counter_rule rule)
{
    if (!self->count)
        return;
    qsort(self->entries, self->count, sizeof *self->entries, by_key);
    counter_row *kept = self->entries;
    for (counter_row *each = kept + 1; each < self->entries + self->count; each++) {
        if (by_key(kept, each) != 0) {
            *++kept = *each;
            continue;
        }
        for (int i = 0; i < COUNTERS_PER_ROW; i++)
            if (rule == COUNTER_SUM)
                kept->counts[i] += each->counts[i];
            else if (each->counts[i] > kept->counts[i])
                kept->counts[i] = each->counts[i];
        free_entry(each);
    }
    self->count = (size_t)(kept - self->entries) + 1;
}

void counter_table_write(const counter_table *self, FILE *result)
{
    fwrite(self, sizeof *self, 1, result);
    for (size_t i = 0; i < self->count; i++) {
        const counter_row *each = &self->entries[i];
        fwrite(each, sizeof *each, 1, result);
        job_write_text(result, each->file);
        job_write_text(result, each->name);
    }
}

void counter_table_read(counter_table *self, FILE *result)
{
    counter_table written = {0};
    self->out_of_memory |= fread(&written, sizeof written, 1, result) != 1 || written.out_of_memory;
    counter_row row;
    for (size_t i = 0; i < written.count && fread(&row, sizeof row, 1, result) == 1; i++) {
        char *file = job_read_text(result);
        char *name = job_read_text(result);
        if (file && name)
            counter_table_add(self, file, name, row);
        else
            self->out_of_memory = true;
        free(file);
        free(name);
    }
    if (written.count)
        counter_table_merge(self, COUNTER_SUM);
}

void counter_table_free(counter_table *self)
{
    for (size_t i = 0; i < self->count; i++)
        free_entry(&self->entries[i]);
    free(self->entries);
    *self = (counter_table){0};
}
