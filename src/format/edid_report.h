/* Finding an EDID in what a tool printed: edid-decode, xrandr, i2cdump, ddcutil, xxd and others. */
#ifndef FORMAT_EDID_REPORT_H
#define FORMAT_EDID_REPORT_H

#include "format/edid.h"
#include "format/text.h"

typedef enum report_result { REPORT_FOUND, REPORT_HAS_NONE, REPORT_DAMAGED } report_result;

/* Only REPORT_DAMAGED sets the error, and only REPORT_FOUND the EDID. */
report_result edid_find_in_report(text_reader *reader, uint8_t edid[EDID_MAX], size_t *size,
                                  crtmcu_error *error);

/* Whether the line is a row of hex bytes, even a damaged one. */
bool edid_resembles_row(const char *line);

#endif
