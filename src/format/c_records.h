/*
 * Reads C's functions and variables from the records of ld65's debug file. Records that make no
 * sense are passed over, since the rest of the file is of use without them. Each function is false
 * only if memory is short.
 */
#ifndef FORMAT_C_RECORDS_H
#define FORMAT_C_RECORDS_H

#include "format/debug_record.h"
#include "format/symbols.h"

/* These two belong to the first pass over the file. */
bool c_records_read_file(c_symbols *self, const debug_record *record);
bool c_records_read_csym(c_symbols *self, const debug_record *record);

/* These belong to the second pass, in which the scopes come before the symbols. */
void c_records_read_scope(c_symbols *self, const debug_record *record);
bool c_records_read_symbol(debug_info *debug, const debug_record *record, const symbol *found);

/* Call this once the symbols and boundaries are known. */
bool c_records_finish(debug_info *debug);

#endif
