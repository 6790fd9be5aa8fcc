/* One name for each address that a listing mentions, all distinct and acceptable to ca65. */
#ifndef DISASM_LABELS_H
#define DISASM_LABELS_H

#include "disasm/code_map.h"
#include "disasm/names.h"
#include "format/symbols.h"

enum { LONGEST_LABEL = 120, MAX_GUESSED_NAMES = 1024 };

typedef struct labels {
    const char *at[MAP_SIZE]; /* NULL where there is none */
    char made_up[MAP_SIZE][sizeof "L0000"];
    char guessed[MAX_GUESSED_NAMES][LONGEST_NAME + sizeof "_0000"];
    size_t guessed_count;
} labels;

/* For the caller to free, before the symbols. NULL if memory is short. */
labels *labels_make(const code_map *map, const symbol_table *symbols);

#endif
