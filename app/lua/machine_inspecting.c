/* A scenario's machines: their state. machine.lua wraps these functions. Bytes are strings here. */
#include "lua/test_context.h"
#include "report/report.h"

#include <crtmcu/monitor.h>
#include <string.h>

enum { ADDRESSES = 0x10000 };

static crtmcu *machine_of(lua_State *lua)
{
    return check_machine(lua)->ready.machine;
}

static void set_integer(lua_State *lua, const char *key, lua_Integer value)
{
    lua_pushinteger(lua, value);
    lua_setfield(lua, -2, key);
}

static void push_seconds(lua_State *lua, crtmcu_time time)
{
    lua_pushnumber(lua, (double)time / CRTMCU_SECOND);
}

static void append_event(lua_State *lua, crtmcu_time time)
{
    push_seconds(lua, time);
    lua_setfield(lua, -2, "time");
    lua_rawseti(lua, -2, (lua_Integer)lua_rawlen(lua, -2) + 1);
}

static void check_range(lua_State *lua, const char *what, lua_Integer size, lua_Integer start,
                        lua_Integer count)
{
    if (start < 0 || start > size || count < 0 || count > size - start)
        luaL_error(lua, "%I bytes at %I do not fit in the %I of %s", count, start, size, what);
}

static int now(lua_State *lua)
{
    push_seconds(lua, crtmcu_now(machine_of(lua)));
    return 1;
}

static int cycles(lua_State *lua)
{
    lua_pushinteger(lua, crtmcu_cycles(machine_of(lua)));
    return 1;
}

static int seconds(lua_State *lua)
{
    push_seconds(lua, check_time(lua, machine_of(lua), 2));
    return 1;
}

static int address(lua_State *lua)
{
    const scenario_machine *self = check_machine(lua);
    const char *place = script_check_text(lua, 2);
    uint16_t found = 0;
    crtmcu_error error;
    /* A machine from a snapshot begins without symbols. */
    if (strchr(place, ':') || option_value(&self->given, OPTION_LOAD))
        load_source_lines(self->ready.machine, &self->given, NULL);
    if (!crtmcu_parse_address(self->ready.machine, place, &found, &error))
        return script_fail(lua, error.message);
    lua_pushinteger(lua, found);
    return 1;
}

static int peek(lua_State *lua)
{
    crtmcu *machine = machine_of(lua);
    lua_Integer start = luaL_checkinteger(lua, 2);
    lua_Integer count = luaL_checkinteger(lua, 3);
    check_range(lua, "the address space", ADDRESSES, start, count);
    luaL_Buffer buffer;
    char *bytes = luaL_buffinitsize(lua, &buffer, (size_t)count);
    for (lua_Integer i = 0; i < count; i++)
        bytes[i] = (char)crtmcu_peek(machine, (uint16_t)(start + i));
    luaL_pushresultsize(&buffer, (size_t)count);
    return 1;
}

static int poke(lua_State *lua)
{
    crtmcu *machine = machine_of(lua);
    lua_Integer start = luaL_checkinteger(lua, 2);
    size_t count = 0;
    const char *bytes = luaL_checklstring(lua, 3, &count);
    check_range(lua, "the address space", ADDRESSES, start, (lua_Integer)count);
    for (size_t i = 0; i < count; i++) {
        uint16_t at = (uint16_t)((size_t)start + i);
        if (!crtmcu_poke(machine, at, (uint8_t)bytes[i])) {
            char message[40];
            snprintf(message, sizeof message, "$%04X is neither RAM nor ROM", at);
            return script_fail(lua, message);
        }
    }
    return 0;
}

static int push_by_name(lua_State *lua, int (*look)(crtmcu *, const char *), const char *kind)
{
    crtmcu *machine = machine_of(lua);
    const char *name = script_check_text(lua, 2);
    int value = look(machine, name);
    if (value < 0)
        return luaL_error(lua, "the %s has no %s \"%s\"", crtmcu_chip_of(machine)->title, kind,
                          name);
    lua_pushinteger(lua, value);
    return 1;
}

static int chip_register(lua_State *lua)
{
    return push_by_name(lua, crtmcu_peek_register, "register");
}

static int level(lua_State *lua)
{
    return push_by_name(lua, crtmcu_level, "pin");
}

static int cpu(lua_State *lua)
{
    static const char *const names[] = {[CRTMCU_PC] = "pc", [CRTMCU_A] = "a",  [CRTMCU_X] = "x",
                                        [CRTMCU_Y] = "y",   [CRTMCU_SP] = "s", [CRTMCU_P] = "p"};
    const crtmcu *machine = machine_of(lua);
    lua_newtable(lua);
    for (size_t i = 0; i < sizeof names / sizeof names[0]; i++)
        set_integer(lua, names[i], crtmcu_get(machine, (crtmcu_register)i));
    return 1;
}

static int osd(lua_State *lua)
{
    crtmcu *machine = machine_of(lua);
    const char *name = lua_toboolean(lua, 2) ? script_check_text(lua, 2) : NULL;
    crtmcu_error error;
    const char *text = crtmcu_osd_text(machine, name, &error);
    if (!text)
        return script_fail(lua, error.message);
    /* The last row's line end is left out. */
    lua_pushlstring(lua, text, strlen(text) - (*text != '\0'));
    return 1;
}

static int part_signal(lua_State *lua)
{
    crtmcu *machine = machine_of(lua);
    const char *name = script_check_text(lua, 2);
    double value = 0;
    crtmcu_error error;
    if (!crtmcu_signal(machine, name, &value, &error))
        return script_fail(lua, error.message);
    if (strcmp(crtmcu_part_named(machine, name)->kind, "line") == 0)
        lua_pushinteger(lua, value != 0);
    else
        lua_pushnumber(lua, value);
    return 1;
}

static const crtmcu_part *check_memory(lua_State *lua)
{
    const crtmcu *machine = machine_of(lua);
    const char *name = script_check_text(lua, 2);
    const crtmcu_part *part = crtmcu_part_named(machine, name);
    if (!part || !part->memory)
        luaL_error(lua, "the board has no EEPROM or register device \"%s\"", name);
    return part;
}

static int memory(lua_State *lua)
{
    const crtmcu_part *part = check_memory(lua);
    lua_Integer size = (lua_Integer)part->memory_size;
    lua_Integer start = luaL_optinteger(lua, 3, 0);
    lua_Integer count = luaL_optinteger(lua, 4, start >= 0 && start <= size ? size - start : 0);
    check_range(lua, part->name, size, start, count);
    lua_pushlstring(lua, (const char *)part->memory + start, (size_t)count);
    return 1;
}

static int set_memory(lua_State *lua)
{
    const crtmcu_part *part = check_memory(lua);
    lua_Integer start = luaL_checkinteger(lua, 3);
    size_t count = 0;
    const char *bytes = luaL_checklstring(lua, 4, &count);
    check_range(lua, part->name, (lua_Integer)part->memory_size, start, (lua_Integer)count);
    memcpy(part->memory + start, bytes, count);
    return 0;
}

/* A device has a write log, but no memory. */
static const crtmcu_part *check_written_part(lua_State *lua)
{
    const crtmcu_part *part = crtmcu_part_named(machine_of(lua), script_check_text(lua, 2));
    return part && (part->writes || strcmp(part->kind, "device") == 0) ? part : check_memory(lua);
}

static int write_count(lua_State *lua)
{
    lua_pushinteger(lua, check_written_part(lua)->writes);
    return 1;
}

static int writes(lua_State *lua)
{
    const crtmcu *machine = machine_of(lua);
    const crtmcu_part *part = check_written_part(lua);
    if (strcmp(part->kind, "eeprom") == 0)
        return luaL_error(lua, "%s keeps no log (try write_count)", part->name);
    lua_newtable(lua);
    const crtmcu_write *each = NULL;
    for (int64_t i = first_kept_write(part); (each = crtmcu_write_at(machine, part->name, i));
         i++) {
        lua_newtable(lua);
        set_integer(lua, "address", each->subaddress);
        set_integer(lua, "value", each->value);
        append_event(lua, each->time);
    }
    return 1;
}

static int resets(lua_State *lua)
{
    const crtmcu *machine = machine_of(lua);
    lua_newtable(lua);
    const crtmcu_reset *each = NULL;
    for (size_t i = 0; (each = crtmcu_reset_at(machine, i)); i++) {
        lua_newtable(lua);
        lua_pushstring(lua, each->cause);
        lua_setfield(lua, -2, "cause");
        append_event(lua, each->time);
    }
    return 1;
}

void add_looking_functions(lua_State *lua)
{
    static const luaL_Reg functions[] = {
        {"now", now},
        {"cycles", cycles},
        {"seconds", seconds},
        {"address", address},
        {"peek", peek},
        {"poke", poke},
        {"register", chip_register},
        {"level", level},
        {"cpu", cpu},
        {"signal", part_signal},
        {"osd", osd},
        {"memory", memory},
        {"set_memory", set_memory},
        {"write_count", write_count},
        {"writes", writes},
        {"resets", resets},
        {NULL, NULL},
    };
    luaL_setfuncs(lua, functions, 0);
}
