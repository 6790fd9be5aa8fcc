/* The debug file of `ld65 --dbgfile`, version 2. */
#ifndef FORMAT_DEBUG_FILE_H
#define FORMAT_DEBUG_FILE_H

#include "format/symbols.h"
#include "format/text.h"

/* Tells a debug file by its first line, and rewinds the reader. */
bool is_debug_file(text_reader *reader);

/* `reader` must be open on `file`. Free the result whatever this returns. */
bool debug_file_read(text_reader *reader, const source *file, debug_info *debug,
                     crtmcu_error *error);
void debug_info_free(debug_info *debug);

#endif
