/* The text of a user's Lua file, in whatever form an editor saved it. It needs no Lua. */
#ifndef APP_SCRIPT_LUA_TEXT_H
#define APP_SCRIPT_LUA_TEXT_H

#include "common/error.h"

#include <stddef.h>

/* The room that lua_text_decode() needs for a file of this size. */
static inline size_t lua_text_capacity(size_t size)
{
    return 2 * size + 1;
}

/*
 * Writes the file to `text` with a NUL after it. UTF-16 becomes UTF-8. A byte-order mark, the text
 * of a "#!" line and a final Ctrl-Z are left out.
 */
bool lua_text_decode(const char *name, const void *bytes, size_t size, char *text,
                     app_error *error);

#endif
