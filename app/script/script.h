/* What board files and scenarios share. All of it can raise Lua errors. */
#ifndef APP_SCRIPT_SCRIPT_H
#define APP_SCRIPT_SCRIPT_H

#include <crtmcu/crtmcu.h>
#include <lauxlib.h>
#include <lua.h>

/* Pushes a user's file as a function. It is text, in UTF-8 or UTF-16. */
void script_load(lua_State *lua, const char *name, const void *bytes, size_t size);

/* Pushes the bytes of a file as a string. */
void script_push_file(lua_State *lua, const char *path);

/* Runs one of the modules in this folder, and replaces its arguments with its one result. */
void script_run_module(lua_State *lua, const char *name, int arguments);

void script_push_chip(lua_State *lua, const crtmcu_chip *chip);

/* Like luaL_checkstring(), but refuses a NUL, at which the library would cut the text. */
const char *script_check_text(lua_State *lua, int index);

/* Raises the message as it is. Its place is found later, by script_split_error(). */
int script_fail(lua_State *lua, const char *message);

/* How far down the stack to look for a place, since each level costs as much as its depth. */
enum { SCRIPT_MAX_LEVELS = 30 };

/* Whether that level of the stack is in a user's file, whose name is then frame->source + 1. */
bool script_user_frame(lua_State *lua, int level, lua_Debug *frame);

/*
 * For a message handler. Pushes the "FILE:LINE" in a user's file of the error at index 1, or nil,
 * and then its text without a place.
 */
void script_split_error(lua_State *lua);

#endif
