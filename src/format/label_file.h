/* The label file of `ld65 -Ln`, which is VICE's format. */
#ifndef FORMAT_LABEL_FILE_H
#define FORMAT_LABEL_FILE_H

#include "format/symbols.h"
#include "format/text.h"

/* Free the list whatever this returns. */
bool label_file_read(text_reader *reader, symbol_list *labels, crtmcu_error *error);

#endif
