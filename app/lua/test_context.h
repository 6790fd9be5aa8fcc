/* What the C functions behind a scenario's globals share. */
#ifndef APP_LUA_TEST_CONTEXT_H
#define APP_LUA_TEST_CONTEXT_H

#include "analysis.h"
#include "command.h"
#include "lua/script.h"
#include "setup.h"
#include "traces.h"

typedef struct test_context {
    crtmcu_time time; /* of the machine that was used last; negative before the first */
    bool board_failed;
    complaint lost_output; /* why a trace was not written; else "" */
    analysis *analysis;    /* NULL unless the machines are to be counted */
    const char *test;      /* its name; NULL while the tests are only listed */
} test_context;

static inline test_context **context_of(lua_State *lua)
{
    return lua_getextraspace(lua);
}

/* The userdata behind a machine. */
typedef struct scenario_machine {
    setup ready;
    given_option list[OPTION_COUNT]; /* its strings belong to the first user value */
    options given;
    crtmcu_profiler *profiler;
    traces files;
    size_t transfers; /* the machine has at least so many */
} scenario_machine;

/* The first argument. Raises an error if it has been closed. */
scenario_machine *check_machine(lua_State *lua);

/* A time as the library spells it. */
crtmcu_time check_time(lua_State *lua, const crtmcu *machine, int index);

/* Each adds its functions to the table at the top of the stack. */
void add_making_functions(lua_State *lua);
void add_running_functions(lua_State *lua);
void add_looking_functions(lua_State *lua);

#endif
