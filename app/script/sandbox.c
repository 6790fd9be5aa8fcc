#include "script/sandbox.h"

#include "script/script.h"

#include <stdio.h>
#include <stdlib.h>

enum { MAX_MEMORY = 16 << 20, LONGEST_STRING = 256 << 10, LONGEST_SHORT_STRING = 128 };
enum { STEPS_A_HOOK = 100, STEPS_A_REFUSAL = 100000, STEPS_TO_OPEN = 100000 };

/*
 * A few single instructions take time that no hook can see, such as comparing long strings. The
 * processor clock ends a loop of those. Anything else spends its steps many times sooner.
 */
enum { MAX_SECONDS = 5, CHARGES_A_LOOK = 16 };

sandbox *sandbox_of(lua_State *lua)
{
    void *self = NULL;
    lua_getallocf(lua, &self);
    return self;
}

static void *allocate(void *user, void *block, size_t old_size, size_t size)
{
    sandbox *self = user;
    /* For a new block, Lua passes its type as the old size. */
    bool is_string = !block && old_size == LUA_TSTRING;
    size_t others = self->memory_used - (block ? old_size : 0);
    if (size == 0) {
        free(block);
        self->memory_used = others;
        return NULL;
    }
    if (size > MAX_MEMORY - others || (is_string && size > LONGEST_STRING)) {
        /* Lua answers with a full collection. */
        self->steps_left -= STEPS_A_REFUSAL;
        return NULL;
    }
    /* Whether a short string is new depends on when the collector last ran. */
    if (is_string && size > LONGEST_SHORT_STRING)
        self->steps_left -= (double)size / SANDBOX_BYTES_A_STEP;
    void *moved = realloc(block, size);
    if (moved)
        self->memory_used = others + size;
    return moved;
}

/* clock() is a system call, which takes longer than most callbacks, so the first look starts it. */
static bool is_past_deadline(sandbox *self)
{
    clock_t now = clock();
    if (!self->deadline)
        self->deadline = now + MAX_SECONDS * CLOCKS_PER_SEC;
    return now > self->deadline;
}

void sandbox_charge(lua_State *lua, double steps)
{
    sandbox *self = sandbox_of(lua);
    self->steps_left -= steps;
    if (!self->overrun && self->steps_left < 0)
        self->overrun = "this takes too many steps (is it an endless loop?)";
    if (!self->overrun && ++self->charges % CHARGES_A_LOOK == 0 && is_past_deadline(self))
        self->overrun = "this takes too long (is it an endless loop?)";
    if (self->overrun)
        script_fail(lua, self->overrun);
}

/* After an overrun every line and call raises it again, so pcall and __close gain nothing. */
static void hook(lua_State *lua, lua_Debug *event)
{
    sandbox *self = sandbox_of(lua);
    if (event->event != LUA_HOOKLINE || self->overrun)
        sandbox_charge(lua, event->event == LUA_HOOKCOUNT ? STEPS_A_HOOK : 1);
    else if (lua_getinfo(lua, "S", event) && event->source[0] == '@')
        self->line = event->currentline;
}

static int add_place(lua_State *lua)
{
    const sandbox *self = sandbox_of(lua);
    script_split_error(lua);
    if (!lua_isnil(lua, -2))
        lua_pushfstring(lua, "%s: %s", lua_tostring(lua, -2), lua_tostring(lua, -1));
    else if (self->line)
        lua_pushfstring(lua, "%s:%d: %s", self->name, self->line, lua_tostring(lua, -1));
    return 1;
}

static void note_failure(sandbox *self, int status)
{
    char *text = self->failure.message;
    size_t size = sizeof self->failure.message;
    /* Lua calls no message handler when memory runs out, hence the line that the hook keeps. */
    if (status == LUA_ERRMEM && !self->overrun)
        snprintf(text, size, "%s:%d: out of memory (a board has %d MB, and %d KB for a string)",
                 self->name, self->line, MAX_MEMORY >> 20, LONGEST_STRING >> 10);
    else if (self->overrun || status != LUA_ERRRUN || lua_type(self->lua, -1) != LUA_TSTRING)
        snprintf(text, size, "%s:%d: %s", self->name, self->line,
                 self->overrun ? self->overrun : "an error that cannot be shown");
    else
        snprintf(text, size, "%s", lua_tostring(self->lua, -1));
    for (; *text; text++)
        if ((unsigned char)*text < ' ')
            *text = ' ';
    self->failed = true;
}

bool sandbox_call(sandbox *self, lua_CFunction function, void *argument, double steps)
{
    /* A call from within another would renew that one's budget. */
    if (self->failed || self->busy)
        return false;
    lua_State *lua = self->lua;
    self->steps_left = steps;
    self->deadline = 0;
    self->charges = 0;
    self->busy = true;
    lua_sethook(lua, hook, LUA_MASKCOUNT | LUA_MASKCALL | LUA_MASKLINE, STEPS_A_HOOK);
    /* These three allocate nothing, so they cannot raise an error. */
    lua_pushcfunction(lua, add_place);
    lua_pushcfunction(lua, function);
    lua_pushlightuserdata(lua, argument);
    int status = lua_pcall(lua, 1, 0, 1);
    if (status != LUA_OK || self->overrun)
        note_failure(self, status);
    lua_settop(lua, 0);
    self->busy = false;
    return !self->failed;
}

bool sandbox_open(sandbox *self, const char *name)
{
    *self = (sandbox){.name = name, .failure = {"out of memory"}};
    self->lua = lua_newstate(allocate, self);
    self->failed = !self->lua;
    return sandbox_call(self, sandbox_open_library, NULL, STEPS_TO_OPEN);
}

void sandbox_close(sandbox *self)
{
    if (self->lua)
        lua_close(self->lua);
    self->lua = NULL;
}
