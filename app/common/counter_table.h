/* Counts under keys, summed over machines that may each run other firmware. */
#ifndef APP_COMMON_COUNTER_TABLE_H
#define APP_COMMON_COUNTER_TABLE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { LEDGER_COUNTS = 3 };

typedef struct ledger_entry {
    /* The key, in the order of sorting. */
    char *file;
    int kind;
    char *name;
    unsigned line;
    unsigned index;

    int64_t counts[LEDGER_COUNTS];
} ledger_entry;

/* Zeroed, it is empty. */
typedef struct ledger {
    ledger_entry *entries;
    size_t count;
    size_t capacity;
    bool out_of_memory;
} ledger;

/* The entry gets copies of the file and the name. */
void ledger_add(ledger *self, const char *file, const char *name, ledger_entry entry);

typedef enum ledger_rule { LEDGER_SUM, LEDGER_LARGEST } ledger_rule;

/* Sorts it, and makes one entry of those that share a key. */
void ledger_merge(ledger *self, ledger_rule rule);
void ledger_free(ledger *self);

#endif
