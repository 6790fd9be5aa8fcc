/* The syntax of Intel HEX, S-records, MOS Technology records and ASCII-hex. */
#ifndef FORMAT_IMAGE_RECORDS_H
#define FORMAT_IMAGE_RECORDS_H

#include "format/text.h"

typedef enum record_format {
    RECORDS_NONE,
    RECORDS_INTEL,
    RECORDS_MOTOROLA,
    RECORDS_MOS,
    RECORDS_ASCII_HEX,
} record_format;

/* What the file is meant to be, even if it is damaged. Leaves the reader at the start. */
record_format records_detect(text_reader *reader);

/* Takes one byte, while the reader is on its line. To stop the reading, it sets the error. */
typedef bool record_sink(void *context, uint64_t address, uint8_t value, crtmcu_error *error);

bool records_read(text_reader *reader, record_format format, record_sink *sink, void *context,
                  crtmcu_error *error);

#endif
