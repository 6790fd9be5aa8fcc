/*
 * Tells instructions from data that a debug file has not marked as such. ca65 gives a type to .byte
 * and .word, but none to .res, .asciiz, .lobytes and their like, of which macros build tables.
 */
#ifndef DEBUGGER_CODE_LINES_H
#define DEBUGGER_CODE_LINES_H

#include "format/symbols.h"

/* Each array has SYMBOL_ADDRESSES entries. `is_code` is set where an instruction begins. */
void find_code_lines(const address_info *at, const uint8_t *bytes, bool *is_code);

#endif
