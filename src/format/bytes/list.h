/* Bytes without addresses: plain hex, or an array in source code. */
#ifndef FORMAT_BYTES_LIST_H
#define FORMAT_BYTES_LIST_H

#include "format/bytes/scanner.h"

/* Takes one byte, while the reader is on its line. To stop the reading, it sets the error. */
typedef bool list_sink(void *context, const text_byte *byte, crtmcu_error *error);

/* Reads from the start of the file. *other_lines counts those without bytes, but not comments. */
bool list_read(text_reader *reader, bool is_decimal, list_sink *sink, void *context,
               size_t *other_lines, crtmcu_error *error);

#endif
