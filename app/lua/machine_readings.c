/* A scenario's machines: their named readings. */
#include "lua/test_context.h"
#include "report/readings.h"
#include "setup/readings.h"

#include <string.h>

bool choose_readings(const test_context *context, const scenario_machine *self, bool inherits,
                     app_error *error)
{
    crtmcu *machine = self->ready.machine;
    return (!inherits || set_given_readings(machine, context->given, SKIP_FOREIGN, error)) &&
           set_readings(machine, context->trial_choice, SKIP_FOREIGN, error) &&
           set_given_readings(machine, &self->given, REFUSE_FOREIGN, error);
}

static void note_choice(other_choices *all, const crtmcu *machine, const crtmcu_reading *reading,
                        size_t choice)
{
    other_choice noted = {0};
    snprintf(noted.assignment, sizeof noted.assignment, "%s=%s", reading->id,
             reading->choices[choice].name);
    for (size_t i = 0; i < all->count; i++)
        if (strcmp(all->items[i].assignment, noted.assignment) == 0)
            return;
    noted.text = reading->choices[choice].text;
    reading_format_place(machine, reading, noted.place);
    if (all->count < MAX_OTHER_CHOICES)
        all->items[all->count++] = noted;
}

/* A reading that the scenario itself has chosen is part of the test, and is not varied. */
void note_other_choices(test_context *context, const scenario_machine *self)
{
    if (!option_value(context->given, OPTION_EACH_READING) || context->trial_choice)
        return;
    const crtmcu *machine = self->ready.machine;
    const char *own = option_value(&self->given, OPTION_READING);
    const crtmcu_reading *each = NULL;
    for (size_t i = 0; (each = crtmcu_reading_at(machine, i)); i++) {
        if (!each->count || list_sets_reading(own, each->id))
            continue;
        for (size_t choice = 0; choice < each->choice_count; choice++)
            if (choice != each->chosen)
                note_choice(&context->other_choices, machine, each, choice);
    }
}

static void push_reading(lua_State *lua, const crtmcu_reading *reading)
{
    lua_newtable(lua);
    lua_pushstring(lua, reading->choices[reading->chosen].name);
    lua_setfield(lua, -2, "choice");
    lua_pushinteger(lua, reading->count);
    lua_setfield(lua, -2, "count");
    if (!reading->count)
        return;
    lua_pushinteger(lua, reading->pc);
    lua_setfield(lua, -2, "pc");
    lua_pushnumber(lua, (double)reading->time / CRTMCU_SECOND);
    lua_setfield(lua, -2, "time");
}

static int readings(lua_State *lua)
{
    const crtmcu *machine = check_machine(lua)->ready.machine;
    lua_newtable(lua);
    const crtmcu_reading *each = NULL;
    for (size_t i = 0; (each = crtmcu_reading_at(machine, i)); i++) {
        push_reading(lua, each);
        lua_setfield(lua, -2, each->id);
    }
    return 1;
}

void add_reading_functions(lua_State *lua)
{
    lua_pushcfunction(lua, readings);
    lua_setfield(lua, -2, "readings");
}
