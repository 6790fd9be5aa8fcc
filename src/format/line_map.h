/* Decides which source line an address belongs to, where several claim it. */
#ifndef FORMAT_LINE_MAP_H
#define FORMAT_LINE_MAP_H

#include "format/symbols.h"

/* An earlier kind takes precedence, so a macro's bytes belong to the line that calls it. */
typedef enum line_kind { LINE_C, LINE_ASSEMBLY, LINE_MACRO } line_kind;

enum { LONGEST_INSTRUCTION = 3 };

typedef struct span {
    uint32_t start;
    uint32_t end; /* both at most SYMBOL_ADDRESSES */
    bool is_data;
} span;

typedef struct line_claim {
    span span;
    line_kind kind;
    uint32_t file;
    uint32_t line;
} line_claim;

/*
 * Fills in the lines and instructions, and reorders the claims. Files that got no address, or whose
 * name another has, become NULL. False if memory is short.
 */
bool line_map_make(debug_info *debug, line_claim *claims, size_t count);
bool line_map_mark_segments(address_info *at, const span *segments, size_t count);

#endif
