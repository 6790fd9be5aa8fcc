/* The settings `font` and `glyphs` of an on-screen display, as script/board.lua takes them. */
#ifndef APP_WASM_BOARD_OSD_H
#define APP_WASM_BOARD_OSD_H

#include "script/osd_file.h"
#include "wasm/board_reader.h"

/* The setting must have a key. */
bool is_osd_setting(const board_value *setting);

/* `table` has all the settings of the part, which has been fitted. */
bool load_osd_settings(crtmcu *machine, const char *part, const board_value *table,
                       const osd_files *dropped, app_error *error);

#endif
