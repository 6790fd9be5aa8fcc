/* What script/board_file.c and its stand-in without Lua, wasm/board_file.c, have in common. */
#include "script/board_source.h"

#include <string.h>

bool board_file_load(board_file **board, crtmcu *machine, const char *name, const void *bytes,
                     size_t size, app_error *error)
{
    return board_file_load_dropped(board, machine, name, bytes, size, NULL, error);
}

bool board_source_attach(crtmcu *machine, const char *name, const void *bytes, size_t size,
                         app_error *error)
{
    crtmcu_error cause;
    return (crtmcu_attach(machine, BOARD_NAME_ATTACHMENT, name, strlen(name), &cause) &&
            crtmcu_attach(machine, BOARD_SOURCE_ATTACHMENT, bytes, size, &cause)) ||
           FAIL(error, "%s", cause.message);
}
