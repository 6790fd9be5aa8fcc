/* From "main.c:12" to an address. */
#ifndef FORMAT_SOURCE_LINES_H
#define FORMAT_SOURCE_LINES_H

#include "format/symbols.h"

/* Whether the text has the form FILE:LINE. */
bool is_source_line(const char *text);

/* For such a text: the first instruction of the line, or of the next that has one. */
bool source_line_find(const debug_info *debug, const char *text, uint16_t *address,
                      crtmcu_error *error);

#endif
