#include "disasm/disassemble.h"

#include "disasm/listing.h"

#include <stdio.h>
#include <stdlib.h>

bool disassemble(const code_map *map, const symbol_table *symbols, const char *source_name,
                 crtmcu_text_callback *callback, void *user)
{
    labels *names = labels_make(map, symbols ? symbols : &(symbol_table){0});
    bool written = names && listing_write(map, names, source_name, callback, user);
    free(names);
    return written;
}

bool write_labels(const code_map *map, const symbol_table *symbols, crtmcu_text_callback *callback,
                  void *user)
{
    labels *names = labels_make(map, symbols ? symbols : &(symbol_table){0});
    if (!names)
        return false;
    for (unsigned address = 0; address < MAP_SIZE; address++) {
        /* The debugger has the registers' names already. */
        if (!names->at[address] || variant_has_register(map->variant, address))
            continue;
        /* The base of an index may lie in code, whose places would then be named after it. */
        if (names->at[address] == names->made_up[address] && code_map_is_code(map, address) &&
            !(map->marks[address] & MARK_TARGET))
            continue;
        char line[LONGEST_LABEL + 16];
        int size = snprintf(line, sizeof line, "al %06X .%s\n", address, names->at[address]);
        callback(user, line, (size_t)size);
    }
    free(names);
    return true;
}
