/* Finding an EDID in what a tool printed: edid-decode, xrandr, i2cdump, ddcutil, xxd and others. */
#ifndef FORMAT_EDID_REPORT_H
#define FORMAT_EDID_REPORT_H

#include "format/edid.h"
#include "format/text.h"

typedef enum report_result { REPORT_FOUND, REPORT_HAS_NONE, REPORT_DAMAGED } report_result;

/* Only REPORT_DAMAGED sets the error, and only REPORT_FOUND the EDID. */
report_result edid_find_in_report(text_reader *reader, uint8_t edid[EDID_MAX], size_t *size,
                                  crtmcu_error *error);

/* Reports the whole blocks of every EDID. It returns the number of those that lack even one. */
typedef void edid_callback(void *user, const uint8_t *edid, size_t size);
size_t edid_list_in_report(text_reader *reader, edid_callback *callback, void *user);

#endif
