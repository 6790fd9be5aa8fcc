/* The part of Lua's library that a sandbox gets. Each function pays in advance for its loops. */
#include "script/sandbox.h"
#include "script/script.h"

#include <lualib.h>
#include <stdio.h>
#include <string.h>

/* An element behind __index or __newindex can be at the end of a chain of 2000 tables. */
enum { STEPS_AN_INDIRECT_ELEMENT = 200, STEPS_A_PRINT = 1000, STEPS_A_PRINTED_BYTE = 10 };

typedef double cost_function(lua_State *lua);

static double text_size(lua_State *lua, int index)
{
    return lua_isstring(lua, index) && lua_tostring(lua, index) ? (double)lua_rawlen(lua, index)
                                                                : 0;
}

static double number_or(lua_State *lua, int index, double otherwise)
{
    return lua_isnumber(lua, index) ? lua_tonumber(lua, index) : otherwise;
}

static double cost_of_arguments(lua_State *lua)
{
    double steps = lua_gettop(lua);
    for (int i = 1; i <= lua_gettop(lua); i++)
        if (lua_type(lua, i) == LUA_TSTRING)
            steps += text_size(lua, i) / SANDBOX_BYTES_A_STEP;
    return steps;
}

/* Even an empty string is copied once for each repeat. */
static double cost_of_rep(lua_State *lua)
{
    return number_or(lua, 2, 0);
}

static const char *skip_set(const char *at, const char *end)
{
    at += 1 + (at[1] == '^');
    do
        at += *at == '%' ? 2 : 1;
    while (at < end && *at != ']');
    return at;
}

/*
 * The matcher backtracks with no hook, so this is its worst case: every way to share the subject
 * among the starting point and the repeats, twice for each "?".
 */
static double cost_of_matching(lua_State *lua)
{
    double subject = text_size(lua, 1);
    double length = text_size(lua, 2);
    if (length == 0)
        return subject;
    const char *at = lua_tostring(lua, 2);
    const char *end = at + lua_rawlen(lua, 2);
    double ways = subject + 1;
    double repeats = 1;
    double scans = 0;
    for (; at < end; at++) {
        if (*at == '%') {
            at++;
            if (*at == 'b' || (*at >= '0' && *at <= '9'))
                scans++;
            if (*at == 'b' && end - at > 2)
                at += 2;
        } else if (*at == '[' && end - at > 2) {
            at = skip_set(at, end);
        } else if (*at == '?') {
            ways *= 2;
        } else if (*at == '*' || *at == '+' || *at == '-') {
            repeats++;
            ways *= (subject + repeats) / repeats;
        }
    }
    return ways * (length + scans * subject) / SANDBOX_BYTES_A_STEP;
}

static double cost_of_find(lua_State *lua)
{
    bool is_plain = lua_toboolean(lua, 4);
    return is_plain ? text_size(lua, 1) * text_size(lua, 2) / SANDBOX_BYTES_A_STEP
                    : cost_of_matching(lua);
}

static double cost_of_gsub(lua_State *lua)
{
    double replacing = lua_istable(lua, 3) ? STEPS_AN_INDIRECT_ELEMENT : text_size(lua, 3);
    return cost_of_matching(lua) + (text_size(lua, 1) + 1) * replacing;
}

static double cost_of_element(lua_State *lua, int index)
{
    if (!lua_getmetatable(lua, index))
        return 1;
    lua_pop(lua, 1);
    return STEPS_AN_INDIRECT_ELEMENT;
}

/* __len could give one length here and another to the function. */
static double length_of_list(lua_State *lua)
{
    if (luaL_getmetafield(lua, 1, "__len") != LUA_TNIL)
        script_fail(lua, "in a board file, the table functions take no table with __len");
    return (double)lua_rawlen(lua, 1);
}

/* In integers, since doubles cannot tell the largest ones apart. */
static double count_of_range(lua_Integer first, lua_Integer last)
{
    return last < first ? 0 : (double)((lua_Unsigned)last - (lua_Unsigned)first) + 1;
}

static double cost_of_range(lua_State *lua, int first, int last)
{
    length_of_list(lua);
    lua_Integer length = (lua_Integer)lua_rawlen(lua, 1);
    return cost_of_element(lua, 1) *
           count_of_range(luaL_optinteger(lua, first, 1),
                          last ? luaL_optinteger(lua, last, length) : length);
}

static double cost_of_insert(lua_State *lua)
{
    return lua_gettop(lua) > 2 ? cost_of_range(lua, 2, 0) : 0;
}

static double cost_of_remove(lua_State *lua)
{
    length_of_list(lua);
    return lua_isnoneornil(lua, 2) ? 0 : cost_of_range(lua, 2, 0);
}

static double cost_of_move(lua_State *lua)
{
    return cost_of_range(lua, 2, 3) * (lua_isnoneornil(lua, 5) ? 1 : cost_of_element(lua, 5));
}

static double cost_of_concat(lua_State *lua)
{
    return cost_of_range(lua, 3, 4);
}

static double cost_of_unpack(lua_State *lua)
{
    return cost_of_range(lua, 2, 3);
}

static const struct {
    const char *name;
    cost_function *cost;
} loops[] = {
    {"string.rep", cost_of_rep},        {"string.find", cost_of_find},
    {"string.match", cost_of_matching}, {"string.gmatch", cost_of_matching},
    {"string.gsub", cost_of_gsub},      {"table.insert", cost_of_insert},
    {"table.remove", cost_of_remove},   {"table.move", cost_of_move},
    {"table.concat", cost_of_concat},   {"table.unpack", cost_of_unpack},
};

enum { LOOP_COUNT = sizeof loops / sizeof loops[0] };

/* Each call of gmatch's iterator can search the whole subject again. */
static int metered_iterator(lua_State *lua)
{
    sandbox_charge(lua, lua_tonumber(lua, lua_upvalueindex(2)));
    lua_settop(lua, 0);
    lua_pushvalue(lua, lua_upvalueindex(1));
    lua_call(lua, 0, LUA_MULTRET);
    return lua_gettop(lua);
}

/* Calling the function directly keeps its name in error messages. None has upvalues. */
static int metered(lua_State *lua)
{
    lua_Integer loop = lua_tointeger(lua, lua_upvalueindex(2));
    double steps = loop < LOOP_COUNT ? loops[loop].cost(lua) : 0;
    sandbox_charge(lua, cost_of_arguments(lua) + (steps > 0 ? steps : 0));
    int results = lua_tocfunction(lua, lua_upvalueindex(1))(lua);
    sandbox_charge(lua, results);
    if (loop < LOOP_COUNT && strcmp(loops[loop].name, "string.gmatch") == 0) {
        lua_pushnumber(lua, steps);
        lua_pushcclosure(lua, metered_iterator, 2);
    }
    return results;
}

static void push_metered(lua_State *lua, const char *name)
{
    lua_Integer loop = 0;
    while (loop < LOOP_COUNT && strcmp(loops[loop].name, name) != 0)
        loop++;
    lua_pushinteger(lua, loop);
    lua_pushcclosure(lua, metered, 2);
}

static void open_metered(lua_State *lua, const char *library, lua_CFunction open)
{
    luaL_requiref(lua, library, open, true);
    for (lua_pushnil(lua); lua_next(lua, -2); lua_pop(lua, 1)) {
        if (!lua_iscfunction(lua, -1))
            continue;
        char name[40];
        snprintf(name, sizeof name, "%s.%s", library, lua_tostring(lua, -2));
        lua_pushvalue(lua, -2);
        lua_pushvalue(lua, -2);
        push_metered(lua, name);
        lua_rawset(lua, -5);
    }
    lua_pop(lua, 1);
}

/* Standard output is for the report. Control characters could command the terminal. */
static int print_to_stderr(lua_State *lua)
{
    int count = lua_gettop(lua);
    luaL_Buffer line;
    luaL_buffinit(lua, &line);
    for (int i = 1; i <= count; i++) {
        luaL_addstring(&line, i > 1 ? "\t" : "");
        luaL_tolstring(lua, i, NULL);
        luaL_addvalue(&line);
    }
    luaL_addchar(&line, '\n');
    char *text = luaL_buffaddr(&line);
    sandbox_charge(lua, STEPS_A_PRINT + (double)luaL_bufflen(&line) * STEPS_A_PRINTED_BYTE);
    for (size_t i = 0; i < luaL_bufflen(&line); i++)
        if ((unsigned char)text[i] < ' ' && text[i] != '\t' && text[i] != '\n')
            text[i] = '?';
    if (!sandbox_of(lua)->is_muted)
        fwrite(text, 1, luaL_bufflen(&line), stderr);
    return 0;
}

int sandbox_open_library(lua_State *lua)
{
    luaL_requiref(lua, LUA_GNAME, luaopen_base, true);
    luaL_requiref(lua, LUA_MATHLIBNAME, luaopen_math, true);
    open_metered(lua, LUA_STRLIBNAME, luaopen_string);
    open_metered(lua, LUA_TABLIBNAME, luaopen_table);
    open_metered(lua, LUA_UTF8LIBNAME, luaopen_utf8);
    lua_getglobal(lua, "tonumber");
    push_metered(lua, "tonumber");
    lua_setglobal(lua, "tonumber");
    lua_register(lua, "print", print_to_stderr);
    script_run_module(lua, "sandbox.lua", 0);
    script_run_module(lua, "repeatable.lua", 0);
    return 0;
}
