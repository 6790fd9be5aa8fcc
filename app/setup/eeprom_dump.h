/* An EEPROM's dump that comes without a board to give its size. */
#ifndef APP_SETUP_EEPROM_DUMP_H
#define APP_SETUP_EEPROM_DUMP_H

#include "common/files.h"

/*
 * Gives the content of the smallest EEPROM that the dump fits, for the caller to free. The dump may
 * be in any form that `run` takes, and what it leaves out is blank.
 */
bool eeprom_dump_decode(const char *name, const file_content *file, file_content *memory,
                        app_error *error);

#endif
