/* A snapshot keeps the board file whose parts it has. Both readers of board files do it so. */
#ifndef APP_SCRIPT_BOARD_SOURCE_H
#define APP_SCRIPT_BOARD_SOURCE_H

#include "script/board_file.h"

#define BOARD_NAME_ATTACHMENT "board-name"
#define BOARD_SOURCE_ATTACHMENT "board-source"

bool board_source_attach(crtmcu *machine, const char *name, const void *bytes, size_t size,
                         app_error *error);

#endif
