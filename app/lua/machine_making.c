/* A scenario's machines: making and freeing them. machine.lua wraps these functions. */
#include "common/jobs.h"
#include "lua/test_context.h"
#include "setup/board.h"
#include "setup/reset_vector.h"
#include "setup/snapshot.h"

#include <string.h>

#define MACHINE_TYPE "crtmcu machine"

/* The collector cannot see a machine's memory, so it is told of about this much. */
enum { KB_A_MACHINE = 512 };

scenario_machine *check_machine(lua_State *lua)
{
    scenario_machine *self = luaL_checkudata(lua, 1, MACHINE_TYPE);
    if (!self->ready.machine)
        script_fail(lua, "this machine has been closed");
    (*context_of(lua))->time = crtmcu_now(self->ready.machine);
    return self;
}

static int end_trace(lua_State *lua)
{
    scenario_machine *self = luaL_checkudata(lua, 1, MACHINE_TYPE);
    app_error error;
    /* A finalizer cannot fail a test by raising an error. */
    if (self->ready.machine && !traces_close(&self->files, self->ready.machine, &error))
        (*context_of(lua))->lost_output = error;
    return 0;
}

static int close_machine(lua_State *lua)
{
    if (((scenario_machine *)luaL_checkudata(lua, 1, MACHINE_TYPE))->in_callback)
        check_idle_machine(lua);
    end_trace(lua);
    scenario_machine *self = lua_touserdata(lua, 1);
    test_context *context = *context_of(lua);
    if (self->ready.machine) {
        note_findings(lua, self);
        note_other_choices(context, self);
        analysis_add(context->analysis, self->ready.machine, &self->given, self->profiler,
                     context->test);
    }
    tear_down(&self->ready);
    return 0;
}

static void take_options(lua_State *lua, options *given)
{
    for (int id = 0; id < OPTION_COUNT; id++) {
        if (lua_getfield(lua, 1, option_name((option_id)id)) == LUA_TSTRING)
            given->given[given->count++] =
                (given_option){(option_id)id, script_check_text(lua, -1)};
        lua_pop(lua, 1);
    }
    given->image = option_value(given, OPTION_IMAGE);
    lua_getfield(lua, 1, "edid-bytes");
    given->edid = (const uint8_t *)lua_tolstring(lua, -1, &given->edid_size);
    lua_pop(lua, 1);
}

/* --at and --wire can be repeated, so they do not go through the table of defaults. */
static bool inherit_inputs(const test_context *context, crtmcu *machine, app_error *error)
{
    static const option_id ids[] = {OPTION_WIRE, OPTION_AT};
    for (size_t i = 0; i < sizeof ids / sizeof ids[0]; i++) {
        size_t cursor = 0;
        for (given_option each = {ids[i], NULL};
             (each.value = option_next(context->given, each.id, &cursor));)
            if (!apply_inputs(machine, &(options){.given = &each, .count = 1}, error))
                return false;
    }
    return true;
}

/* An image and a chip from the command line have been checked before the first test. */
static bool has_own_firmware(const options *given, const options *command_line)
{
    return given->image && (!command_line->image || !option_value(command_line, OPTION_CHIP) ||
                            strcmp(given->image, command_line->image) != 0);
}

/*
 * Takes a table of the command's options by name, all strings, and keeps it. The other arguments
 * say whether the command line's readings apply, and whether its --at and --wire do.
 */
static int new_machine(lua_State *lua)
{
    bool inherits_readings = lua_toboolean(lua, 2);
    bool inherits_inputs = lua_toboolean(lua, 3);
    lua_gc(lua, LUA_GCSTEP, KB_A_MACHINE);
    scenario_machine *self = lua_newuserdatauv(lua, sizeof *self, USER_VALUE_COUNT);
    *self = (scenario_machine){.given.given = self->list};
    luaL_setmetatable(lua, MACHINE_TYPE);
    lua_pushvalue(lua, 1);
    lua_setiuservalue(lua, -2, USER_VALUE_OPTIONS);
    lua_newtable(lua);
    lua_setiuservalue(lua, -2, USER_VALUE_ACCEPTED);
    take_options(lua, &self->given);

    const options *given = &self->given;
    app_error error;
    const char *eeprom = option_value(given, OPTION_EEPROM);
    /* An earlier test may have written these. A board file may print, even outside a test. */
    if (eeprom || option_value(given, OPTION_LOAD) || !(*context_of(lua))->test)
        jobs_await_turn();
    bool made =
        set_up(&self->ready, given, &error) &&
        choose_readings(*context_of(lua), self, inherits_readings, &error) &&
        (!eeprom || eeprom_load(self->ready.machine, eeprom, &error)) &&
        analysis_watch((*context_of(lua))->analysis, self->ready.machine, given, &self->profiler,
                       &error) &&
        (!inherits_inputs || inherit_inputs(*context_of(lua), self->ready.machine, &error)) &&
        traces_open(&self->files, self->ready.machine, given, &error);
    if (!made) {
        (*context_of(lua))->board_failed |= board_file_failure(self->ready.board) != NULL;
        crtmcu_profiler_free(self->profiler);
        tear_down(&self->ready);
        return script_fail(lua, error.message);
    }
    if (has_own_firmware(given, (*context_of(lua))->given))
        warn_of_reset_vector(self->ready.machine, given);
    (*context_of(lua))->time = crtmcu_now(self->ready.machine);
    script_push_chip(lua, crtmcu_chip_of(self->ready.machine));
    return 2;
}

static int raise_unless(lua_State *lua, bool succeeded, const app_error *error)
{
    return succeeded ? 0 : script_fail(lua, error->message);
}

static int fill_eeprom(lua_State *lua)
{
    crtmcu *machine = check_machine(lua)->ready.machine;
    size_t size = 0;
    const char *bytes = luaL_checklstring(lua, 2, &size);
    app_error error;
    return raise_unless(lua, eeprom_fill(machine, "eeprom", bytes, size, &error), &error);
}

static int symbols_beside(lua_State *lua)
{
    const scenario_machine *self = check_machine(lua);
    crtmcu *machine = self->ready.machine;
    const char *image = script_check_text(lua, 2);
    const char *wanted = script_check_text(lua, 3);
    app_error error;
    bool loaded = load_symbols_beside(machine, image, wanted, &error);
    warn_of_mismatch(machine, &self->given);
    return raise_unless(lua, loaded, &error);
}

static int save(lua_State *lua)
{
    const scenario_machine *self = check_idle_machine(lua);
    if (self->has_own_parts)
        return script_fail(lua, "a snapshot cannot keep a scenario's functions; make the custom "
                                "part in a board file");
    given_option list[OPTION_COUNT + 1];
    options given = {.image = self->given.image, .given = list, .count = self->given.count};
    memcpy(list, self->list, sizeof self->list);
    list[given.count++] = (given_option){OPTION_SAVE, script_check_text(lua, 2)};
    output_file file;
    app_error error;
    bool saved =
        snapshot_open(&file, &given, &error) && snapshot_commit(&file, &self->ready, &error);
    output_discard(&file);
    return raise_unless(lua, saved, &error);
}

void add_making_functions(lua_State *lua)
{
    static const luaL_Reg functions[] = {
        {"new", new_machine},
        {"close", close_machine},
        {"end_trace", end_trace},
        {"fill_eeprom", fill_eeprom},
        {"save", save},
        {"symbols_beside", symbols_beside},
        {NULL, NULL},
    };
    luaL_setfuncs(lua, functions, 0);
    luaL_newmetatable(lua, MACHINE_TYPE);
    lua_pushcfunction(lua, close_machine);
    lua_setfield(lua, -2, "__gc");
    lua_pop(lua, 1);
}
