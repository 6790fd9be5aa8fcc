/* One machine's translated code, its entry points, and the facts that it relies on. */
#ifndef CPU_NATIVE_CACHE_H
#define CPU_NATIVE_CACHE_H

#include "cpu/native/region.h"

enum { CACHE_CODE_SIZE = 3 << 20, CACHE_ROUTINES = 8, MAX_NODE_SCRATCH = 192 };

typedef struct native_entry {
    uint32_t code;         /* an offset in the cache's code, or 0 if there is no entry point here */
    uint32_t careful_code; /* for when fewer cycles are left than `code` needs */
    int16_t owed;          /* These two are as in region_node. */
    int16_t needs;
    uint8_t pins[REGION_PINS]; /* those of its region */
} native_entry;

/* What translations assume about an address. */
typedef struct native_cell {
    uint8_t absent_traps;
    uint8_t byte;        /* if is_code */
    bool is_code : 1;    /* It is part of a translated instruction. */
    bool lacks_mark : 1; /* No idle mark is here. */

    /* An assumption that has failed once is tested at run time from then on. */
    bool gains_traps : 1;
    bool gains_mark : 1;
} native_cell;

typedef struct native_cache {
    uint8_t *code;
    uint32_t code_size;
    uint32_t entrance;                 /* the offset of the native_entrance */
    uint32_t routines[CACHE_ROUTINES]; /* the back end's own offsets */
    bool page_is_used[CPU_ADDRESSES / 256];
    region region; /* the one that is being translated */
    uint64_t scratch[REGION_MAX_NODES * MAX_NODE_SCRATCH / 8]; /* for the back end, meanwhile */
    native_entry entries[CPU_ADDRESSES];
    native_cell cells[CPU_ADDRESSES];
} native_cache;

/* Gives the cell, for the caller to note an assumption in. */
static inline native_cell *cache_use_cell(native_cache *self, uint16_t address)
{
    self->page_is_used[address >> 8] = true;
    return &self->cells[address];
}

/* Drops all translations. None may be running. */
void cache_flush(cpu *core);

#endif
