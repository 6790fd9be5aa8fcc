/* Lists of names and addresses: VICE's labels, assemblers' symbol lists, and debuggers' exports. */
#ifndef FORMAT_LABEL_FILE_H
#define FORMAT_LABEL_FILE_H

#include "format/symbols.h"
#include "format/text.h"

/* Mesen counts ROM addresses from `rom_start`. Free the list whatever this returns. */
bool label_file_read(text_reader *reader, uint16_t rom_start, symbol_list *labels,
                     crtmcu_error *error);

#endif
