/* Counts under keys, summed over machines that may each run other firmware. */
#ifndef APP_COMMON_COUNTER_TABLE_H
#define APP_COMMON_COUNTER_TABLE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

enum { COUNTERS_PER_ROW = 3 };

typedef struct counter_row {
    /* The key, in the order of sorting. */
    char *file;
    int kind;
    char *name;
    unsigned line;
    unsigned index;

    int64_t counts[COUNTERS_PER_ROW];
} counter_row;

/* Zeroed, it is empty. */
typedef struct counter_table {
    counter_row *entries;
    size_t count;
    size_t capacity;
    bool out_of_memory;
} counter_table;

/* The entry gets copies of the file and the name. */
void counter_table_add(counter_table *self, const char *file, const char *name, counter_row entry);

typedef enum counter_rule { COUNTER_SUM, COUNTER_LARGEST } counter_rule;

/* Sorts it, and makes one entry of those that share a key. */
void counter_table_merge(counter_table *self, counter_rule rule);

/* For the result of a job. The rows that are read are summed with the table's. */
void counter_table_write(const counter_table *self, FILE *result);
void counter_table_read(counter_table *self, FILE *result);

void counter_table_free(counter_table *self);

#endif
