/* A scenario's machines: inputs and the passing of time. machine.lua wraps these functions. */
#include "lua/test_context.h"
#include "report/report.h"

#include <crtmcu/debug.h>

/* Between two looks at Ctrl-C and the board, and at a transfer's status. */
#define SLICE (20 * CRTMCU_MS)
#define TRANSFER_STEP (10 * CRTMCU_US)

crtmcu_time check_time(lua_State *lua, const crtmcu *machine, int index)
{
    crtmcu_time time = 0;
    crtmcu_error error;
    if (!crtmcu_parse_time(machine, script_check_text(lua, index), &time, &error))
        script_fail(lua, error.message);
    return time;
}

static crtmcu_time end_after(lua_State *lua, const crtmcu *machine, crtmcu_time duration)
{
    if (duration > CRTMCU_TIME_MAX - crtmcu_now(machine))
        script_fail(lua, "that is past the end of a machine's time, about 23 days");
    return crtmcu_now(machine) + duration;
}

static crtmcu_time check_end(lua_State *lua, const crtmcu *machine, int index)
{
    return end_after(lua, machine, check_time(lua, machine, index));
}

/* Raises no error, so that the caller can clean up before it calls check_stop(). */
static crtmcu_stop advance(const scenario_machine *self, crtmcu_time end)
{
    crtmcu *machine = self->ready.machine;
    crtmcu_stop stop = CRTMCU_STOP_TIME;
    do {
        crtmcu_time next = crtmcu_now(machine) + SLICE;
        stop = crtmcu_run(machine, next < end ? next : end);
    } while (stop == CRTMCU_STOP_TIME && crtmcu_now(machine) < end && !was_interrupted() &&
             !board_file_failure(self->ready.board));
    return stop;
}

static void check_stop(lua_State *lua, const scenario_machine *self, crtmcu_stop stop)
{
    crtmcu *machine = self->ready.machine;
    test_context *context = *context_of(lua);
    context->time = crtmcu_now(machine);
    if (was_interrupted())
        script_fail(lua, "interrupted");
    if (stop == CRTMCU_STOP_PART_FAULT && self->has_own_parts)
        script_fail(lua, crtmcu_part_fault(machine));
    if (board_file_failure(self->ready.board)) {
        context->board_failed = true;
        script_fail(lua, board_file_failure(self->ready.board));
    }
    if (stop == CRTMCU_STOP_NO_MEMORY)
        script_fail(lua, "out of memory");
    if (stop == CRTMCU_STOP_UNDEFINED_OPCODE)
        script_fail(lua, crtmcu_explain_undefined_opcode(machine)->message);
}

void run_for(lua_State *lua, const scenario_machine *self, crtmcu_time duration)
{
    check_stop(lua, self, advance(self, end_after(lua, self->ready.machine, duration)));
}

void await_transfer(lua_State *lua, const scenario_machine *self, const crtmcu_transfer *job)
{
    const crtmcu *machine = self->ready.machine;
    while (job->status == CRTMCU_TRANSFER_UNFINISHED && crtmcu_now(machine) < CRTMCU_TIME_MAX)
        check_stop(lua, self, advance(self, crtmcu_now(machine) + TRANSFER_STEP));
}

static int run(lua_State *lua)
{
    const scenario_machine *self = check_machine(lua);
    run_for(lua, self, check_time(lua, self->ready.machine, 2));
    return 0;
}

/* Gives whether the address was reached. */
static int run_to(lua_State *lua)
{
    const scenario_machine *self = check_machine(lua);
    uint16_t address = (uint16_t)luaL_checkinteger(lua, 2);
    crtmcu_time end = check_end(lua, self->ready.machine, 3);
    crtmcu_set_breakpoint(self->ready.machine, address, true);
    crtmcu_stop stop = advance(self, end);
    crtmcu_set_breakpoint(self->ready.machine, address, false);
    check_stop(lua, self, stop);
    lua_pushboolean(lua, stop == CRTMCU_STOP_BREAKPOINT);
    return 1;
}

static void plan_input(lua_State *lua, crtmcu *machine, crtmcu_time time)
{
    crtmcu_error error;
    if (!crtmcu_input(machine, time, script_check_text(lua, 2), &error))
        script_fail(lua, error.message);
}

static int input(lua_State *lua)
{
    crtmcu *machine = check_machine(lua)->ready.machine;
    plan_input(lua, machine, check_end(lua, machine, 3));
    return 0;
}

/* Takes an `i2c=` or `ddc1=`, and gives its status and the bytes read. */
static int transfer(lua_State *lua)
{
    scenario_machine *self = check_machine(lua);
    crtmcu *machine = self->ready.machine;
    while (crtmcu_transfer_at(machine, self->transfers))
        self->transfers++;
    plan_input(lua, machine, crtmcu_now(machine));
    const crtmcu_transfer *job = crtmcu_transfer_at(machine, self->transfers);
    await_transfer(lua, self, job);
    lua_pushstring(lua, transfer_status_name(job->status));
    lua_pushlstring(lua, (const char *)job->read, job->read_size);
    return 2;
}

typedef struct meter {
    lua_Integer edges;
    lua_Integer rises;
    bool level;
    crtmcu_time last_edge;
    crtmcu_time high; /* in all, up to the last edge */
    struct {
        crtmcu_time time;
        crtmcu_time high;
    } first_rise, last_rise;
} meter;

static void add_stretch(meter *self, crtmcu_time end)
{
    if (self->level)
        self->high += end - self->last_edge;
    self->last_edge = end;
}

static void note_edge(void *user, crtmcu_time time, bool level)
{
    meter *self = user;
    add_stretch(self, time);
    self->level = level;
    self->edges++;
    if (!level)
        return;
    self->last_rise.time = time;
    self->last_rise.high = self->high;
    if (self->rises++ == 0)
        self->first_rise = self->last_rise;
}

/* Gives the frequency, the duty and the number of edges. */
static int measure(lua_State *lua)
{
    const scenario_machine *self = check_machine(lua);
    crtmcu *machine = self->ready.machine;
    const char *pin = script_check_text(lua, 2);
    crtmcu_time end = check_end(lua, machine, 3);
    crtmcu_time start = crtmcu_now(machine);
    meter seen = {.level = crtmcu_level(machine, pin) == 1, .last_edge = start};
    crtmcu_error error;
    if (!crtmcu_watch_pin(machine, pin, note_edge, &seen, &error))
        return script_fail(lua, error.message);
    crtmcu_stop stop = advance(self, end);
    crtmcu_unwatch_pins(machine, &seen);
    check_stop(lua, self, stop);
    add_stretch(&seen, crtmcu_now(machine));
    double periods = (double)(seen.last_rise.time - seen.first_rise.time);
    double whole = (double)(crtmcu_now(machine) - start);
    if (periods > 0) {
        lua_pushnumber(lua, (double)(seen.rises - 1) * CRTMCU_SECOND / periods);
        lua_pushnumber(lua, (double)(seen.last_rise.high - seen.first_rise.high) / periods);
    } else {
        lua_pushnumber(lua, 0);
        lua_pushnumber(lua, whole > 0 ? (double)seen.high / whole : seen.level);
    }
    lua_pushinteger(lua, seen.edges);
    return 3;
}

void add_running_functions(lua_State *lua)
{
    static const luaL_Reg functions[] = {
        {"run", run},           {"run_to", run_to},   {"input", input},
        {"transfer", transfer}, {"measure", measure}, {NULL, NULL},
    };
    luaL_setfuncs(lua, functions, 0);
    add_ddc_function(lua);
}
