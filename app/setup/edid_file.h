/* Reading a user's EDID. */
#ifndef APP_SETUP_EDID_FILE_H
#define APP_SETUP_EDID_FILE_H

#include "common/error.h"

#include <crtmcu/reference.h>

/* Prints a warning for each fault of an EDID that it takes all the same. */
bool read_edid_file(const char *path, uint8_t edid[CRTMCU_LONG_EDID_MAX], size_t *size,
                    app_error *error);

#endif
