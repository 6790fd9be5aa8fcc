/* What the C functions behind a scenario's globals share. */
#ifndef APP_LUA_TEST_CONTEXT_H
#define APP_LUA_TEST_CONTEXT_H

#include "common/command.h"
#include "lua/scenario.h"
#include "report/analysis.h"
#include "report/traces.h"
#include "script/script.h"
#include "setup/setup.h"

/* Those that a test's machines had and that it did not expect, as lines. */
typedef struct finding_notes {
    char text[32 * 1024];
    size_t count;
} finding_notes;

typedef struct test_context {
    crtmcu_time time; /* of the machine that was used last; negative before the first */
    bool board_failed;
    app_error lost_output; /* why a trace was not written; else "" */
    analysis *analysis;    /* NULL unless the machines are to be counted */
    const char *test;      /* its name; NULL while the tests are only listed */
    finding_notes findings;
    const options *given;     /* the command line */
    const char *trial_choice; /* ID=CHOICE while --each-reading repeats a test; else NULL */
    other_choices other_choices;
} test_context;

static inline test_context **context_of(lua_State *lua)
{
    return lua_getextraspace(lua);
}

/* A machine's user values: its options, the ids that it may find, and the scenario's own parts. */
enum {
    USER_VALUE_OPTIONS = 1,
    USER_VALUE_ACCEPTED,
    USER_VALUE_PARTS,
    USER_VALUE_COUNT = USER_VALUE_PARTS
};

/* The userdata behind a machine. */
typedef struct scenario_machine {
    setup ready;
    given_option list[OPTION_COUNT]; /* its strings belong to a user value */
    options given;
    crtmcu_profiler *profiler;
    traces files;
    size_t transfers; /* the machine has at least so many */
    bool has_own_parts;
    bool in_callback; /* One of those parts is being called back. */
} scenario_machine;

/* The first argument. Raises an error if it has been closed. */
scenario_machine *check_machine(lua_State *lua);

/* Likewise, but it also raises an error inside a callback of one of the machine's parts. */
scenario_machine *check_idle_machine(lua_State *lua);

/* A time as the library spells it. */
crtmcu_time check_time(lua_State *lua, const crtmcu *machine, int index);

/* These run the machine, and raise an error if it stops or the user interrupts. */
void run_for(lua_State *lua, const scenario_machine *self, crtmcu_time duration);
void await_transfer(lua_State *lua, const scenario_machine *self, const crtmcu_transfer *job);

/* Adds those of the machine, which is the first argument, to the test's. */
void note_findings(lua_State *lua, const scenario_machine *self);

/*
 * Makes the choices of the command line (if the machine `inherits` them), then the one on trial,
 * and last the scenario's own.
 */
bool choose_readings(const test_context *context, const scenario_machine *self, bool inherits,
                     app_error *error);

/* For --each-reading: adds the other choices of the readings that the machine has met. */
void note_other_choices(test_context *context, const scenario_machine *self);

/* Each adds its functions to the table at the top of the stack. */
void add_making_functions(lua_State *lua);
void add_running_functions(lua_State *lua);
void add_ddc_function(lua_State *lua);
void add_looking_functions(lua_State *lua);
void add_part_functions(lua_State *lua);
void add_finding_functions(lua_State *lua);
void add_reading_functions(lua_State *lua);

#endif
