/* A scenario's own parts. Their callbacks are the scenario's functions, outside any sandbox. */
#include "lua/test_context.h"
#include "script/custom_part.h"

/* The part's user values keep its machine and its thread alive. */
enum { PART_MACHINE = 1, PART_THREAD, PART_VALUE_COUNT = PART_THREAD };

typedef struct scenario_part {
    custom_part shared; /* It comes first, because custom_part_push() takes this userdata. */
    scenario_machine *owner;
    lua_State *thread; /* Callbacks run on it. Its stack holds custom.lua's table of them. */
} scenario_part;

static int add_place(lua_State *lua)
{
    script_split_error(lua);
    if (!lua_isnil(lua, -2))
        lua_pushfstring(lua, "%s: %s", lua_tostring(lua, -2), lua_tostring(lua, -1));
    return 1;
}

/* An error must not unwind through the library, so it becomes the part's fault. */
static void call(scenario_part *self, const char *name, uint8_t argument)
{
    lua_State *lua = self->thread;
    lua_pushcfunction(lua, add_place);
    lua_getfield(lua, 1, name);
    lua_pushinteger(lua, argument);
    self->owner->in_callback = true;
    if (lua_pcall(lua, 1, 0, 2) != LUA_OK)
        crtmcu_custom_fail(self->shared.custom, lua_tostring(lua, -1));
    self->owner->in_callback = false;
    lua_settop(lua, 1);
}

static void on_edge(void *user, crtmcu_custom *custom, const crtmcu_pin *pin, bool level)
{
    (void)custom;
    scenario_part *self = user;
    call(self, "edge", custom_part_pack_edge(&self->shared, pin, level));
}

static void on_timer(void *user, crtmcu_custom *custom, unsigned timer)
{
    (void)custom;
    (void)timer;
    call(user, "timer", 0);
}

/* Adds the part at the top of the stack to the set of the machine, which is the first argument. */
static void keep_part(lua_State *lua)
{
    if (lua_getiuservalue(lua, 1, USER_VALUE_PARTS) == LUA_TNIL) {
        lua_pop(lua, 1);
        lua_newtable(lua);
    }
    lua_pushvalue(lua, -2);
    lua_pushboolean(lua, true);
    lua_rawset(lua, -3);
    lua_setiuservalue(lua, 1, USER_VALUE_PARTS);
}

static int add_custom(lua_State *lua)
{
    scenario_machine *owner = check_idle_machine(lua);
    const char *name = script_check_text(lua, 2);
    scenario_part *self = lua_newuserdatauv(lua, sizeof *self, PART_VALUE_COUNT);
    *self = (scenario_part){.shared.machine = &owner->ready.machine, .owner = owner};
    lua_pushvalue(lua, 1);
    lua_setiuservalue(lua, -2, PART_MACHINE);
    self->thread = lua_newthread(lua);
    lua_setiuservalue(lua, -2, PART_THREAD);
    keep_part(lua);
    custom_part_push(lua);
    lua_xmove(lua, self->thread, 1);

    crtmcu_custom_callbacks callbacks = {
        .size = sizeof callbacks, .user = self, .edge = on_edge, .timer = on_timer};
    crtmcu_error error;
    self->shared.custom = crtmcu_add_custom(owner->ready.machine, name, &callbacks, &error);
    if (!self->shared.custom)
        return script_fail(lua, error.message);
    owner->has_own_parts = true;
    return 1;
}

scenario_machine *check_idle_machine(lua_State *lua)
{
    scenario_machine *self = check_machine(lua);
    if (self->in_callback)
        script_fail(lua, "a part's callback cannot run, save or close its machine, or add to it");
    return self;
}

void add_part_functions(lua_State *lua)
{
    lua_pushcfunction(lua, add_custom);
    lua_setfield(lua, -2, "add_custom");
}
