/* From a traced map to its source. */
#ifndef DISASM_DISASSEMBLE_H
#define DISASM_DISASSEMBLE_H

#include "disasm/code_map.h"
#include "format/symbols.h"

/* `symbols` and `source_name` may be NULL. Both are false if memory is short. */
bool disassemble(const code_map *map, const symbol_table *symbols, const char *source_name,
                 crtmcu_text_callback *callback, void *user);

/* Writes the source's labels as `ld65 -Ln` would, for the debugger. */
bool write_labels(const code_map *map, const symbol_table *symbols, crtmcu_text_callback *callback,
                  void *user);

#endif
