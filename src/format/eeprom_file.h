/* EEPROM dumps: binary, PonyProg's .e2p, or bytes in text. */
#ifndef FORMAT_EEPROM_FILE_H
#define FORMAT_EEPROM_FILE_H

#include "format/source.h"
#include "sim/error.h"

/* After an error the part's memory is as it was. */
bool eeprom_file_read(const source *file, const crtmcu_part *part, crtmcu_error *error);

/* Writes the part's memory in the form of `old`, which must be a dump that fits it. */
bool eeprom_file_write(const source *old, const crtmcu_part *part, crtmcu_text_callback *write,
                       void *user, crtmcu_error *error);

#endif
