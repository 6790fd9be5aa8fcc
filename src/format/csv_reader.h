/* Streams the CSV of sigrok or Saleae into a vcd_reader's tracks. docs/replay.md lists the forms.
 */
#ifndef FORMAT_CSV_READER_H
#define FORMAT_CSV_READER_H

#include "format/vcd_reader.h"

/* Reads the header, and sets file->csv, which is freed with free(). Errors stay in file->in. */
bool csv_open(vcd_reader *file);

/* This does vcd_next()'s work, once the tracks are marked as unchanged. */
bool csv_next(vcd_reader *file);

#endif
