#include "lua/scenario.h"

#include "common/jobs.h"
#include "lua/test_context.h"
#include "lua/test_job.h"

#include <errno.h>
#include <lualib.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <time.h>
#include <unistd.h>

enum { INSTRUCTIONS_A_LOOK = 10000, MAX_CALLERS_SHOWN = 4 };

typedef struct scenario_file {
    const char *path;
    const char *folder; /* the start of `path`: "" or up to a slash */
    const char *origin; /* the working folder that the command line's paths start from */
    file_content content;
    const options *given;
    analysis *counts;
    const char *repeated_test; /* with trial_choice, the only test to run; else both are NULL */
    const char *trial_choice;
    struct attempt
        *listing; /* The tests begin with copies of it. If it is NULL they run the file. */
} scenario_file;

/* One run of the file, in a fresh state. */
typedef struct attempt {
    test_context context; /* first, as context_of() is how C functions find the attempt */
    const scenario_file *file;
    int line; /* where the test's function begins */
    bool skipped;
    bool has_used_system; /* It has opened or changed a file, or run a command. */
    lua_State *lua;
} attempt;

static attempt *attempt_of(lua_State *lua)
{
    return (attempt *)*context_of(lua);
}

static void look_for_interrupt(lua_State *lua, lua_Debug *event)
{
    (void)event;
    if (!was_interrupted())
        return;
    /* At every instruction from now on, so that a loop around pcall ends too. */
    lua_sethook(lua, look_for_interrupt, LUA_MASKCOUNT, 1);
    script_fail(lua, "interrupted");
}

static int skip(lua_State *lua)
{
    luaL_checkstring(lua, 1);
    attempt_of(lua)->skipped = true;
    lua_settop(lua, 1);
    return lua_error(lua);
}

static int read_whole_file(lua_State *lua)
{
    jobs_await_turn();
    script_push_file(lua, script_check_text(lua, 1));
    return 1;
}

/* For require. Messages give the module's path as they give the scenario's. */
static int load_module(lua_State *lua)
{
    const char *path = script_check_text(lua, 1);
    const char *name = lua_pushfstring(lua, "%s%s", attempt_of(lua)->file->folder, path);
    script_push_file(lua, path);
    script_load(lua, name, lua_tostring(lua, -1), lua_rawlen(lua, -1));
    return 1;
}

static int run_module(lua_State *lua)
{
    script_run_module(lua, luaL_checkstring(lua, 1), lua_gettop(lua) - 1);
    return 1;
}

/* What stands between the values of a repeated option. With NULL, only the last one counts. */
static const char *separator_of(option_id id)
{
    if (id == OPTION_CLONE)
        return "\n";
    return id == OPTION_PROBE || id == OPTION_QUIRK || id == OPTION_VCP ? "," : NULL;
}

static void push_defaults(lua_State *lua, const scenario_file *file)
{
    lua_newtable(lua);
    for (size_t i = 0; i < file->given->count; i++) {
        const given_option *each = &file->given->given[i];
        const char *name = option_name(each->id);
        bool is_trace = each->id == OPTION_VCD || each->id == OPTION_PROBE;
        /* choose_readings() applies --reading, and a repeat must not replace the first trace. */
        if (each->id == OPTION_READING || (is_trace && file->trial_choice))
            continue;
        if (option_is_path(each->id, each->value) && each->value[0] != '/' &&
            strcmp(each->value, "-") != 0)
            lua_pushfstring(lua, "%s/%s", file->origin, each->value);
        else
            lua_pushstring(lua, each->value);
        const char *separator = separator_of(each->id);
        if (lua_getfield(lua, -2, name) != LUA_TNIL && separator)
            lua_pushfstring(lua, "%s%s%s", lua_tostring(lua, -1), separator, lua_tostring(lua, -2));
        else
            lua_pushvalue(lua, -2);
        lua_setfield(lua, -4, name);
        lua_pop(lua, 2);
    }
}

static void push_natives(lua_State *lua, const scenario_file *file)
{
    static const luaL_Reg functions[] = {
        {"skip", skip},
        {"read_file", read_whole_file},
        {"load_module", load_module},
        {"run_module", run_module},
        {NULL, NULL},
    };
    luaL_newlib(lua, functions);
    add_making_functions(lua);
    add_running_functions(lua);
    add_looking_functions(lua);
    add_part_functions(lua);
    add_finding_functions(lua);
    add_reading_functions(lua);
    push_defaults(lua, file);
    lua_setfield(lua, -2, "defaults");
    const char *name = option_value(file->given, OPTION_CHIP);
    for (size_t i = 0; name && crtmcu_chip_at(i); i++) {
        if (strcasecmp(crtmcu_chip_at(i)->name, name) == 0) {
            script_push_chip(lua, crtmcu_chip_at(i));
            lua_setfield(lua, -2, "chip");
        }
    }
}

/* The upvalues are a C function, and whether it uses the system. */
static int call_in_turn(lua_State *lua)
{
    jobs_await_turn();
    attempt_of(lua)->has_used_system |= lua_toboolean(lua, lua_upvalueindex(2));
    return lua_tocfunction(lua, lua_upvalueindex(1))(lua);
}

/* A test's own output is held back until its turn, but that of the file itself is not. */
static int print_in_turn(lua_State *lua)
{
    if (!attempt_of(lua)->context.test)
        jobs_await_turn();
    return lua_tocfunction(lua, lua_upvalueindex(1))(lua);
}

/* Tests that share a file must find it as they would if they ran one after the other. */
static void order_library_calls(lua_State *lua)
{
    static const struct {
        const char *library;
        const char *name;
        lua_CFunction wrapper;
        bool uses_system;
    } functions[] = {
        {"io", "open", call_in_turn, true},      {"io", "lines", call_in_turn, true},
        {"io", "input", call_in_turn, true},     {"io", "output", call_in_turn, true},
        {"io", "popen", call_in_turn, true},     {"io", "read", call_in_turn, true},
        {"io", "tmpfile", call_in_turn, true},   {"os", "tmpname", call_in_turn, true},
        {"os", "execute", call_in_turn, true},   {"os", "remove", call_in_turn, true},
        {"os", "rename", call_in_turn, true},    {"_G", "dofile", call_in_turn, false},
        {"_G", "loadfile", call_in_turn, false}, {"_G", "print", print_in_turn, false},
        {"io", "write", print_in_turn, false},
    };
    for (size_t i = 0; i < sizeof functions / sizeof functions[0]; i++) {
        lua_getglobal(lua, functions[i].library);
        lua_getfield(lua, -1, functions[i].name);
        lua_pushboolean(lua, functions[i].uses_system);
        lua_pushcclosure(lua, functions[i].wrapper, 2);
        lua_setfield(lua, -2, functions[i].name);
        lua_pop(lua, 1);
    }
}

/* What run_file() leaves on the stack, above the handler for errors. */
enum { AT_HANDLER = 1, AT_NAMES, AT_BODIES, AT_CLOSER };

static int run_file(lua_State *lua)
{
    attempt *self = attempt_of(lua);
    luaL_openlibs(lua);
    order_library_calls(lua);
    push_natives(lua, self->file);
    script_run_module(lua, "scenario.lua", 1);
    script_load(lua, self->file->path, self->file->content.bytes, self->file->content.size);
    lua_call(lua, 0, 0);
    lua_call(lua, 0, AT_CLOSER - AT_HANDLER);
    return AT_CLOSER - AT_HANDLER;
}

/* Takes the tests' functions by name. */
static int run_body(lua_State *lua)
{
    attempt *self = attempt_of(lua);
    if (lua_getfield(lua, 1, self->context.test) != LUA_TFUNCTION)
        return luaL_error(lua, "%s did not declare this test again", self->file->path);
    lua_Debug body;
    lua_pushvalue(lua, -1);
    lua_getinfo(lua, ">S", &body);
    self->line = body.linedefined;
    lua_call(lua, 0, 0);
    return 0;
}

/* A failure in a helper says little without the test's own line. */
static void add_callers(lua_State *lua, luaL_Buffer *message, const char *place)
{
    lua_Debug frame;
    int shown = 0;
    bool is_past_place = false;
    for (int level = 1; level < SCRIPT_MAX_LEVELS && shown < MAX_CALLERS_SHOWN; level++) {
        if (!script_user_frame(lua, level, &frame))
            continue;
        const char *caller =
            lua_pushfstring(lua, "\nfrom %s:%d", frame.source + 1, frame.currentline);
        if (is_past_place) {
            luaL_addvalue(message);
            shown++;
        } else {
            is_past_place = strcmp(caller + strlen("\nfrom "), place) == 0;
            lua_pop(lua, 1);
        }
    }
}

static int describe_error(lua_State *lua)
{
    const attempt *self = attempt_of(lua);
    if (self->skipped)
        return 1;
    script_split_error(lua);
    const char *place = lua_tostring(lua, -2);
    const char *text = lua_tostring(lua, -1);
    /* A tail call leaves no frame of the test. */
    if (!place && self->line)
        place = lua_pushfstring(lua, "%s:%d", self->file->path, self->line);
    else if (!place)
        return 1;
    char time[40] = "";
    if (self->context.time >= 0)
        snprintf(time, sizeof time, "at %.6f s: ", (double)self->context.time / CRTMCU_SECOND);
    luaL_Buffer message;
    luaL_buffinit(lua, &message);
    lua_pushfstring(lua, "%s: %s%s", place, time, text);
    luaL_addvalue(&message);
    add_callers(lua, &message, place);
    luaL_pushresult(&message);
    return 1;
}

static test_verdict verdict_of_error(const attempt *self)
{
    if (self->skipped)
        return TEST_SKIPPED;
    return !self->context.test || self->context.board_failed ? TEST_BROKEN : TEST_FAILED;
}

/* Runs the file. After an error, self->lua has the message at its top, or is NULL. */
static test_verdict begin_attempt(attempt *self, const scenario_file *file, const char *name)
{
    *self = (attempt){.context = {.time = -1,
                                  .analysis = name ? file->counts : NULL,
                                  .test = name,
                                  .given = file->given,
                                  .trial_choice = file->trial_choice},
                      .file = file,
                      .lua = luaL_newstate()};
    if (!self->lua)
        return TEST_BROKEN;
    *context_of(self->lua) = &self->context;
    lua_sethook(self->lua, look_for_interrupt, LUA_MASKCOUNT, INSTRUCTIONS_A_LOOK);
    lua_pushcfunction(self->lua, describe_error);
    lua_pushcfunction(self->lua, run_file);
    return lua_pcall(self->lua, 0, AT_CLOSER - AT_HANDLER, AT_HANDLER) == LUA_OK
               ? TEST_PASSED
               : verdict_of_error(self);
}

static test_verdict call_test(attempt *self, const char *name)
{
    self->context.test = name;
    self->context.analysis = self->file->counts;
    lua_pushcfunction(self->lua, run_body);
    lua_pushvalue(self->lua, AT_BODIES);
    return lua_pcall(self->lua, 1, 1, AT_HANDLER) == LUA_OK ? TEST_PASSED : verdict_of_error(self);
}

static const char *message_of(const attempt *self)
{
    if (!self->lua)
        return "out of memory";
    return lua_type(self->lua, -1) == LUA_TSTRING ? lua_tostring(self->lua, -1) : "";
}

static void end_attempt(attempt *self)
{
    if (self->lua)
        lua_close(self->lua);
}

/* Closing a copy of the listing's state would take longer the more tests it has. */
static void close_machines(attempt *self)
{
    lua_sethook(self->lua, NULL, 0, 0);
    lua_pushvalue(self->lua, AT_CLOSER);
    lua_pcall(self->lua, 0, 0, 0);
}

static void run_test(const test_job *test, test_callback *send, void *channel)
{
    const scenario_file *file = test->scenario;
    clock_t start = clock();
    attempt fresh;
    attempt *one = file->listing ? file->listing : &fresh;
    test_result result = {.other_choices = &one->context.other_choices};
    result.verdict = file->listing ? TEST_PASSED : begin_attempt(one, file, test->name);
    if (result.verdict == TEST_PASSED)
        result.verdict = call_test(one, test->name);
    char *message = strdup(message_of(one));
    result.message = message ? message : "out of memory";
    if (file->listing)
        close_machines(one);
    else
        end_attempt(one);
    if (one->context.lost_output.message[0] && result.verdict != TEST_FAILED) {
        result.verdict = TEST_BROKEN;
        result.message = one->context.lost_output.message;
    }
    result.findings = one->context.findings.count ? one->context.findings.text : NULL;
    if (result.findings && result.verdict == TEST_PASSED &&
        option_value(file->given, OPTION_STRICT)) {
        result.verdict = TEST_FAILED;
        result.message = "it has findings, and --strict allows none";
    }
    result.seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
    send(channel, &result);
    free(message);
}

static void start_test(scenario_file *file, const char *name, test_callback *report, void *user)
{
    test_job_start(&(test_job){file->path, name, file->counts, run_test, file, report, user});
}

/* For a file that cannot declare its tests. */
static void report_file(const char *path, test_verdict verdict, const char *message,
                        test_callback *report, void *user)
{
    jobs_await_turn();
    if (!was_interrupted())
        report(user, &(test_result){path, path, verdict, message, NULL, 0, NULL});
}

/* Copies of a state would share its open files, and its machines' traces. */
static void run_tests(scenario_file file, test_callback *report, void *user)
{
    const char *only = option_value(file.given, OPTION_ONLY);
    attempt listing;
    test_verdict verdict = begin_attempt(&listing, &file, NULL);
    if (verdict != TEST_PASSED)
        report_file(file.path, verdict, message_of(&listing), report, user);
    if (listing.context.time < 0 && !listing.has_used_system)
        file.listing = &listing;
    for (lua_Integer i = 1; verdict == TEST_PASSED && !was_interrupted() &&
                            lua_rawgeti(listing.lua, AT_NAMES, i) == LUA_TSTRING;
         i++) {
        const char *name = lua_tostring(listing.lua, -1);
        if (!only || strstr(name, only))
            start_test(&file, name, report, user);
        lua_pop(listing.lua, 1);
    }
    /* A trace of the listing's own is written as it ends. */
    if (!file.listing)
        jobs_await_turn();
    end_attempt(&listing);
}

/* `file` lacks its folders and its content as yet. */
static bool run_in_folder(scenario_file file, test_callback *report, void *user, app_error *error)
{
    const char *path = file.path;
    char origin[FILENAME_MAX];
    if (!getcwd(origin, sizeof origin))
        return FAIL(error, "cannot find the working folder: %s", strerror(errno));
    const char *slash = strrchr(path, '/');
    char folder[FILENAME_MAX];
    snprintf(folder, sizeof folder, "%.*s", slash ? (int)(slash + 1 - path) : 0, path);
    file.folder = folder;
    file.origin = origin;
    app_error problem;
    bool opened = read_file(path, &file.content, &problem) &&
                  (!slash || chdir(folder) == 0 ||
                   FAIL(&problem, "cannot enter %s: %s", folder, strerror(errno)));
    if (opened && file.repeated_test)
        start_test(&file, file.repeated_test, report, user);
    else if (opened)
        run_tests(file, report, user);
    else
        report_file(path, TEST_BROKEN, problem.message, report, user);
    free(file.content.bytes);
    return chdir(origin) == 0 || FAIL(error, "cannot return to %s: %s", origin, strerror(errno));
}

bool scenario_run_file(const char *path, const options *given, analysis *counts,
                       test_callback *report, void *user, app_error *error)
{
    return run_in_folder((scenario_file){.path = path, .given = given, .counts = counts}, report,
                         user, error);
}

bool scenario_repeat_test(const char *path, const char *name, const char *choice,
                          const options *given, test_callback *report, void *user, app_error *error)
{
    scenario_file file = {
        .path = path, .given = given, .repeated_test = name, .trial_choice = choice};
    return run_in_folder(file, report, user, error);
}

void print_test_details(const char *text)
{
    while (*text) {
        int length = (int)strcspn(text, "\n");
        printf("      %.*s\n", length, text);
        text += length + (text[length] == '\n');
    }
}
