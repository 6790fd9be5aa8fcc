#include "script/custom_part.h"

static custom_part *part_of(lua_State *lua)
{
    custom_part *self = lua_touserdata(lua, lua_upvalueindex(1));
    if (!*self->machine)
        script_fail(lua, "this machine has been closed");
    return self;
}

static bool is_live(const custom_part *self)
{
    return !self->log || !self->log->playing;
}

/* Whatever Lua learns from the machine goes through the log, so that a replay learns the same. */
static int push_answer(lua_State *lua, const custom_part *self, int64_t answer, int size)
{
    uint64_t value = (uint64_t)answer;
    lua_pushinteger(lua, (lua_Integer)(self->log ? call_log_pass(self->log, value, size) : value));
    return 1;
}

static const crtmcu_pin *check_pin(lua_State *lua, const custom_part *self)
{
    crtmcu_error error;
    if (lua_type(lua, 1) != LUA_TSTRING)
        luaL_error(lua, "a pin must be a name such as \"P20\", not %s", luaL_typename(lua, 1));
    const crtmcu_pin *pin = crtmcu_find_pin(*self->machine, script_check_text(lua, 1), &error);
    if (!pin)
        script_fail(lua, error.message);
    return pin;
}

static int level(lua_State *lua)
{
    const custom_part *self = part_of(lua);
    const crtmcu_pin *pin = check_pin(lua, self);
    return push_answer(lua, self, is_live(self) ? crtmcu_pin_level(*self->machine, pin) : 0, 1);
}

static int millivolts(lua_State *lua)
{
    const custom_part *self = part_of(lua);
    const crtmcu_pin *pin = check_pin(lua, self);
    return push_answer(lua, self, is_live(self) ? crtmcu_pin_millivolts(*self->machine, pin) : 0,
                       2);
}

static int picoseconds(lua_State *lua)
{
    const custom_part *self = part_of(lua);
    return push_answer(lua, self, crtmcu_now(*self->machine), 8);
}

static int parse_time(lua_State *lua)
{
    crtmcu_time time = 0;
    crtmcu_error error;
    if (!crtmcu_parse_time(*part_of(lua)->machine, script_check_text(lua, 1), &time, &error))
        return script_fail(lua, error.message);
    lua_pushinteger(lua, time);
    return 1;
}

static int drive(lua_State *lua)
{
    static const char *const names[] = {[CRTMCU_LOW] = "0",
                                        [CRTMCU_HIGH] = "1",
                                        [CRTMCU_RELEASED] = "z",
                                        [CRTMCU_PULL_UP] = "pull-up",
                                        [CRTMCU_PULL_DOWN] = "pull-down",
                                        NULL};
    const custom_part *self = part_of(lua);
    const crtmcu_pin *pin = check_pin(lua, self);
    crtmcu_drive chosen = (crtmcu_drive)luaL_checkoption(lua, 2, NULL, names);
    if (is_live(self))
        crtmcu_custom_drive(self->custom, pin, chosen);
    return 0;
}

static int drive_millivolts(lua_State *lua)
{
    const custom_part *self = part_of(lua);
    const crtmcu_pin *pin = check_pin(lua, self);
    int value = (int)luaL_checkinteger(lua, 2);
    if (is_live(self))
        crtmcu_custom_drive_voltage(self->custom, pin, value);
    return 0;
}

static size_t slot_of(const custom_part *self, const crtmcu_pin *pin)
{
    size_t slot = 0;
    while (slot < self->watched_count && self->watched[slot] != pin)
        slot++;
    return slot;
}

uint8_t custom_part_pack_edge(const custom_part *self, const crtmcu_pin *pin, bool level)
{
    return (uint8_t)(slot_of(self, pin) << 1 | level);
}

/* Gives the pin's slot, which is the same for all of its names. */
static int watch(lua_State *lua)
{
    custom_part *self = part_of(lua);
    const crtmcu_pin *pin = check_pin(lua, self);
    size_t slot = slot_of(self, pin);
    if (slot == MAX_WATCHED_PINS)
        return luaL_error(lua, "a part watches up to %d pins", MAX_WATCHED_PINS);
    if (slot == self->watched_count)
        self->watched[self->watched_count++] = pin;
    if (is_live(self))
        crtmcu_custom_watch(self->custom, pin, lua_toboolean(lua, 2));
    lua_pushinteger(lua, (lua_Integer)slot);
    return 1;
}

/* custom.lua keeps any number of timers on the library's first one. */
static int set_timer(lua_State *lua)
{
    const custom_part *self = part_of(lua);
    crtmcu_time delay = luaL_checkinteger(lua, 1);
    if (is_live(self))
        crtmcu_custom_set_timer(self->custom, 0, delay);
    return 0;
}

void custom_part_push(lua_State *lua)
{
    static const luaL_Reg natives[] = {
        {"level", level},
        {"millivolts", millivolts},
        {"picoseconds", picoseconds},
        {"parse_time", parse_time},
        {"drive", drive},
        {"drive_millivolts", drive_millivolts},
        {"watch", watch},
        {"set_timer", set_timer},
        {NULL, NULL},
    };
    lua_newtable(lua);
    lua_insert(lua, -2);
    luaL_setfuncs(lua, natives, 1);
    script_run_module(lua, "custom.lua", 1);
    lua_getfield(lua, -1, "part");
    lua_insert(lua, -2);
}
