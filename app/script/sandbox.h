/*
 * A Lua state for code that is not trusted. It reaches nothing outside itself, its memory is
 * capped, and each call has a budget of steps. docs/boards.md gives the limits.
 */
#ifndef APP_SCRIPT_SANDBOX_H
#define APP_SCRIPT_SANDBOX_H

#include "common/command.h"

#include <lua.h>
#include <time.h>

typedef struct sandbox {
    lua_State *lua;
    const char *name; /* of the file */
    size_t memory_used;
    double steps_left;
    clock_t deadline;
    unsigned charges;
    int line; /* the last of the file's that began */
    bool busy;
    bool is_muted;       /* print() prints nothing */
    const char *overrun; /* why the call must end, whatever catches the error; else NULL */
    bool failed;
    app_error failure;
} sandbox;

/* `self` must not move, and `name` must last. Close it whatever this returns. */
bool sandbox_open(sandbox *self, const char *name);
void sandbox_close(sandbox *self);

/*
 * Calls `function` with `argument` as light userdata. No error gets past this: the first one sets
 * `failure`, and all calls fail from then on.
 */
bool sandbox_call(sandbox *self, lua_CFunction function, void *argument, double steps);

sandbox *sandbox_of(lua_State *lua);

/* For C functions that do more than a step's work. Raises an error once the budget is spent. */
void sandbox_charge(lua_State *lua, double steps);

enum { SANDBOX_BYTES_A_STEP = 16 };

/* In sandbox_library.c: sets the globals. */
int sandbox_open_library(lua_State *lua);

#endif
