/* EEPROM dumps. */
#include "format/eeprom_file.h"

#include <crtmcu/board.h>

bool crtmcu_load_eeprom(const crtmcu_part *eeprom, const char *name, const void *bytes, size_t size,
                        crtmcu_error *error)
{
    return eeprom_file_read(&(source){name, bytes, size}, eeprom, error);
}

bool crtmcu_save_eeprom(const crtmcu_part *eeprom, const char *name, const void *old,
                        size_t old_size, crtmcu_text_callback *callback, void *user,
                        crtmcu_error *error)
{
    return eeprom_file_write(&(source){name, old, old_size}, eeprom, callback, user, error);
}
