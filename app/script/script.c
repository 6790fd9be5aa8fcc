#include "script/script.h"

#include "common/command.h"
#include "common/embedded_files.h"
#include "common/files.h"
#include "script/lua_text.h"

#include <stdlib.h>
#include <string.h>

int script_fail(lua_State *lua, const char *message)
{
    lua_pushstring(lua, message);
    return lua_error(lua);
}

const char *script_check_text(lua_State *lua, int index)
{
    size_t size = 0;
    const char *text = luaL_checklstring(lua, index, &size);
    if (strlen(text) != size)
        script_fail(lua, "a name or setting has a zero byte in it");
    return text;
}

/* Lua keeps only the last 60 characters of a file's name in its messages. */
static void raise_syntax_error(lua_State *lua, const char *name)
{
    const char *message = lua_tostring(lua, -1);
    const char *rest = strlen(message) >= LUA_IDSIZE ? message + LUA_IDSIZE - 1 : "";
    if (strncmp(message, "...", 3) == 0 && strlen(name) >= LUA_IDSIZE && *rest == ':')
        lua_pushfstring(lua, "%s%s", name, rest);
    else if (strncmp(message, name, strlen(name)) != 0)
        lua_pushfstring(lua, "%s: %s", name, message);
    lua_error(lua);
}

void script_load(lua_State *lua, const char *name, const void *bytes, size_t size)
{
    int result = lua_gettop(lua) + 1;
    char *text = lua_newuserdatauv(lua, lua_text_capacity(size), 0);
    app_error error;
    if (!lua_text_decode(name, bytes, size, text, &error))
        script_fail(lua, error.message);
    const char *chunk_name = lua_pushfstring(lua, "@%s", name);
    if (luaL_loadbufferx(lua, text, strlen(text), chunk_name, "t") != LUA_OK)
        raise_syntax_error(lua, name);
    lua_replace(lua, result);
    lua_settop(lua, result);
}

static int push_content(lua_State *lua)
{
    const file_content *file = lua_touserdata(lua, 1);
    lua_pushlstring(lua, (const char *)file->bytes, file->size);
    return 1;
}

void script_push_file(lua_State *lua, const char *path)
{
    file_content file;
    app_error error;
    bool whole = read_file(path, &file, &error);
    if (!whole)
        script_fail(lua, error.message);
    /* Protected, so that the content is freed even if Lua has no room for it. */
    lua_pushcfunction(lua, push_content);
    lua_pushlightuserdata(lua, &file);
    int status = lua_pcall(lua, 1, 1, 0);
    free(file.bytes);
    if (status != LUA_OK)
        lua_error(lua);
}

void script_run_module(lua_State *lua, const char *name, int arguments)
{
    const embedded_file *module = find_embedded_file(embedded_lua, name);
    /* The "=" sets it apart from users' files, which have "@". */
    if (luaL_loadbufferx(lua, (const char *)module->bytes, module->size, "=crtmcu", "t") != LUA_OK)
        lua_error(lua);
    lua_insert(lua, -1 - arguments);
    lua_call(lua, arguments, 1);
}

void script_push_chip(lua_State *lua, const crtmcu_chip *chip)
{
    const struct {
        const char *key;
        const char *text;
        lua_Integer number;
    } fields[] = {
        {"name", chip->name, 0},
        {"title", chip->title, 0},
        {"family", chip->family, 0},
        {"rom_base", NULL, chip->rom_base},
        {"rom_size", NULL, chip->rom_size},
        {"ram_base", NULL, chip->ram_base},
        {"ram_size", NULL, chip->ram_size},
        {"package_pins", NULL, chip->package_pins},
    };
    lua_newtable(lua);
    for (size_t i = 0; i < sizeof fields / sizeof fields[0]; i++) {
        if (fields[i].text)
            lua_pushstring(lua, fields[i].text);
        else
            lua_pushinteger(lua, fields[i].number);
        lua_setfield(lua, -2, fields[i].key);
    }
}

bool script_user_frame(lua_State *lua, int level, lua_Debug *frame)
{
    return lua_getstack(lua, level, frame) && lua_getinfo(lua, "Sl", frame) &&
           frame->source[0] == '@';
}

/* What follows "SOURCE:LINE: " in the message, or NULL if it does not begin so. */
static const char *skip_place(const char *message, const char *source, int *line)
{
    size_t length = strlen(source);
    if (strncmp(message, source, length) != 0 || message[length] != ':')
        return NULL;
    char *end = NULL;
    *line = (int)strtol(message + length + 1, &end, 10);
    return *line > 0 && strncmp(end, ": ", 2) == 0 ? end + 2 : NULL;
}

void script_split_error(lua_State *lua)
{
    const char *text = lua_isstring(lua, 1) || luaL_getmetafield(lua, 1, "__tostring") != LUA_TNIL
                           ? luaL_tolstring(lua, 1, NULL)
                           : lua_pushfstring(lua, "an error of type %s", luaL_typename(lua, 1));
    int line = 0;
    const char *rest = skip_place(text, "crtmcu", &line);
    text = rest ? rest : text;
    lua_pushnil(lua);
    lua_Debug frame;
    for (int level = 1; level < SCRIPT_MAX_LEVELS; level++) {
        if (!script_user_frame(lua, level, &frame))
            continue;
        rest = skip_place(text, frame.short_src, &line);
        if (rest || lua_isnil(lua, -1)) {
            lua_pop(lua, 1);
            lua_pushfstring(lua, "%s:%d", frame.source + 1, rest ? line : frame.currentline);
        }
        if (rest) {
            text = rest;
            break;
        }
    }
    lua_pushstring(lua, text);
}
