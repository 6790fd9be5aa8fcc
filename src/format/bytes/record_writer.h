/* Writes a file of records again, with other data. */
#ifndef FORMAT_BYTES_RECORD_WRITER_H
#define FORMAT_BYTES_RECORD_WRITER_H

#include "format/image_records.h"

/*
 * The new records hold up to 64K from address 0, and have the type and length of the old ones.
 * Whatever came before the first data record stays. The editor is left at the end of the last one.
 */
void records_rewrite(text_reader *reader, record_format format, const uint8_t *bytes, size_t size,
                     text_editor *editor);

#endif
