/* A scenario's machines: their findings. machine.lua and expect.lua wrap these functions. */
#include "lua/test_context.h"
#include "report/findings.h"

#include <string.h>

/* Firmware that has run wild can have hundreds. */
enum { MAX_FINDINGS_SHOWN = 20 };

static void set_text(lua_State *lua, const char *key, const char *value)
{
    lua_pushstring(lua, value);
    lua_setfield(lua, -2, key);
}

static void push_finding(lua_State *lua, const crtmcu *machine, const crtmcu_finding *found)
{
    char text[FINDING_TEXT_SIZE];
    finding_format(machine, found, text, sizeof text);
    lua_newtable(lua);
    set_text(lua, "id", found->id);
    set_text(lua, "message", found->message);
    set_text(lua, "rule", found->rule);
    set_text(lua, "pin", found->pin);
    set_text(lua, "text", text);
    lua_pushinteger(lua, found->pc);
    lua_setfield(lua, -2, "pc");
    lua_pushinteger(lua, found->count);
    lua_setfield(lua, -2, "count");
    lua_pushnumber(lua, (double)found->time / CRTMCU_SECOND);
    lua_setfield(lua, -2, "time");
}

static int findings(lua_State *lua)
{
    const scenario_machine *self = check_machine(lua);
    crtmcu *machine = self->ready.machine;
    if (crtmcu_finding_at(machine, 0))
        load_source_lines(machine, &self->given, NULL);
    lua_newtable(lua);
    const crtmcu_finding *each = NULL;
    for (size_t i = 0; (each = crtmcu_finding_at(machine, i)); i++) {
        push_finding(lua, machine, each);
        lua_rawseti(lua, -2, (lua_Integer)i + 1);
    }
    return 1;
}

/* Leaves findings of this id out of the machine's report. Gives whether it looks for any. */
static int accept_finding(lua_State *lua)
{
    const scenario_machine *self = check_machine(lua);
    lua_getiuservalue(lua, 1, USER_VALUE_ACCEPTED);
    lua_pushboolean(lua, true);
    lua_setfield(lua, -2, script_check_text(lua, 2));
    lua_pushboolean(lua, !option_value(&self->given, OPTION_NO_FINDINGS));
    return 1;
}

static bool is_accepted(lua_State *lua, const char *id)
{
    lua_getiuservalue(lua, 1, USER_VALUE_ACCEPTED);
    bool accepted = lua_getfield(lua, -1, id) != LUA_TNIL;
    lua_pop(lua, 2);
    return accepted;
}

static void note(finding_notes *notes, const crtmcu *machine, const crtmcu_finding *found)
{
    char text[FINDING_TEXT_SIZE];
    finding_format(machine, found, text, sizeof text);
    size_t length = strlen(notes->text);
    if (strstr(notes->text, text) || notes->count++ > MAX_FINDINGS_SHOWN)
        return;
    if (notes->count > MAX_FINDINGS_SHOWN)
        snprintf(notes->text + length, sizeof notes->text - length, "and more\n");
    else
        snprintf(notes->text + length, sizeof notes->text - length, "%s\n  rule: %s\n", text,
                 found->rule);
}

void note_findings(lua_State *lua, const scenario_machine *self)
{
    test_context *context = *context_of(lua);
    crtmcu *machine = self->ready.machine;
    const crtmcu_finding *each = NULL;
    for (size_t i = 0; context->test && (each = crtmcu_finding_at(machine, i)); i++) {
        if (is_accepted(lua, each->id))
            continue;
        if (context->findings.count <= MAX_FINDINGS_SHOWN)
            load_source_lines(machine, &self->given, NULL);
        note(&context->findings, machine, each);
    }
}

void add_finding_functions(lua_State *lua)
{
    static const luaL_Reg functions[] = {
        {"findings", findings},
        {"accept_finding", accept_finding},
        {NULL, NULL},
    };
    luaL_setfuncs(lua, functions, 0);
}
