/* --board and --eeprom. */
#ifndef APP_SETUP_BOARD_H
#define APP_SETUP_BOARD_H

#include "common/files.h"
#include "script/board_file.h"
#include "setup/options.h"

/* *board stays NULL for the bare one. Free it whatever this returns. */
bool fit_board(board_file **board, crtmcu *machine, const options *given, app_error *error);

/* Fills the board's first EEPROM from its very bytes or a dump, which errors call `name`. */
bool eeprom_fill(crtmcu *machine, const char *name, const void *bytes, size_t size,
                 app_error *error);
bool eeprom_load(crtmcu *machine, const char *path, app_error *error);

/* Loads --eeprom's file if it exists, and readies its replacement. Without the option, nothing. */
bool eeprom_open(output_file *file, crtmcu *machine, const options *given, app_error *error);
bool eeprom_commit(output_file *file, const crtmcu *machine, app_error *error);

#endif
