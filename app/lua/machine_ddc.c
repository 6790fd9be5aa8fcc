/* A scenario's machines: the library's DDC/CI host. ddc.lua wraps this. */
#include "lua/test_context.h"
#include "report/report.h"

#include <crtmcu/host.h>

#define JOB_TYPE "crtmcu.ddc_job"

static int free_job(lua_State *lua)
{
    crtmcu_ddc_job **job = lua_touserdata(lua, 1);
    crtmcu_ddc_free(*job);
    *job = NULL;
    return 0;
}

/* A userdata on the stack owns the job, since running the machine may raise an error. */
static crtmcu_ddc_job *push_job(lua_State *lua, const crtmcu_ddc_request *request)
{
    crtmcu_ddc_job **job = lua_newuserdatauv(lua, sizeof(void *), 0);
    *job = NULL;
    if (luaL_newmetatable(lua, JOB_TYPE)) {
        lua_pushcfunction(lua, free_job);
        lua_setfield(lua, -2, "__close");
    }
    lua_setmetatable(lua, -2);
    lua_toclose(lua, -1);
    crtmcu_error error;
    *job = crtmcu_ddc_new(request, &error);
    if (!*job)
        script_fail(lua, error.message);
    return *job;
}

static void set_integer(lua_State *lua, const char *key, lua_Integer value)
{
    lua_pushinteger(lua, value);
    lua_setfield(lua, -2, key);
}

static void set_text(lua_State *lua, const char *key, const char *text)
{
    lua_pushstring(lua, text);
    lua_setfield(lua, -2, key);
}

static void set_bytes(lua_State *lua, const char *key, const uint8_t *bytes, size_t size)
{
    lua_pushlstring(lua, (const char *)bytes, size);
    lua_setfield(lua, -2, key);
}

static void push_result(lua_State *lua, const crtmcu_ddc_result *result)
{
    static const char *const statuses[] = {
        [CRTMCU_DDC_UNFINISHED] = "unfinished",
        [CRTMCU_DDC_OK] = "ok",
        [CRTMCU_DDC_UNSUPPORTED] = "unsupported",
        [CRTMCU_DDC_NULL_REPLY] = "null",
        [CRTMCU_DDC_TRANSFER_FAILED] = "transfer-failed",
        [CRTMCU_DDC_MALFORMED] = "malformed",
        [CRTMCU_DDC_BAD_CHECKSUM] = "bad-checksum",
        [CRTMCU_DDC_WRONG_REPLY] = "wrong-reply",
        [CRTMCU_DDC_TOO_LONG] = "too-long",
    };
    lua_newtable(lua);
    set_text(lua, "status", statuses[result->status]);
    set_text(lua, "transfer", transfer_status_name(result->transfer));
    set_text(lua, "problem", result->problem);
    set_text(lua, "expected", result->expected);
    set_bytes(lua, "bytes", result->bytes, result->byte_count);
    set_bytes(lua, "frame", result->frame, result->frame_size);
    set_integer(lua, "value", result->value);
    set_integer(lua, "maximum", result->maximum);
    set_integer(lua, "type", result->type);
    set_integer(lua, "timing_status", result->timing_status);
    set_integer(lua, "horizontal", result->horizontal_hz);
    lua_pushnumber(lua, result->vertical_hz);
    lua_setfield(lua, -2, "vertical");
}

/* Takes an operation, a code, a value and bytes, and gives the crtmcu_ddc_result as a table. */
static int ddc(lua_State *lua)
{
    static const char *const operations[] = {
        [CRTMCU_DDC_GET] = "get",
        [CRTMCU_DDC_SET] = "set",
        [CRTMCU_DDC_SAVE] = "save",
        [CRTMCU_DDC_CAPABILITIES] = "capabilities",
        [CRTMCU_DDC_TIMING] = "timing",
        [CRTMCU_DDC_REQUEST] = "request",
        [CRTMCU_DDC_WRITE] = "write",
        [CRTMCU_DDC_READ] = "read",
        NULL,
    };
    const scenario_machine *self = check_machine(lua);
    crtmcu *machine = self->ready.machine;
    crtmcu_ddc_request request = {
        .size = sizeof request,
        .operation = (crtmcu_ddc_operation)luaL_checkoption(lua, 2, NULL, operations),
        .code = (uint8_t)luaL_optinteger(lua, 3, 0),
        .value = (uint16_t)luaL_optinteger(lua, 4, 0)};
    request.bytes = (const uint8_t *)luaL_optlstring(lua, 5, "", &request.byte_count);
    crtmcu_ddc_job *job = push_job(lua, &request);
    const crtmcu_transfer *done = NULL;
    for (const crtmcu_ddc_step *step; (step = crtmcu_ddc_next(job, done));) {
        if (!step->count) {
            run_for(lua, self, step->delay);
            continue;
        }
        crtmcu_error error;
        done = crtmcu_i2c_transfer(machine, 0, step->messages, step->count, &error);
        if (!done)
            return script_fail(lua, error.message);
        await_transfer(lua, self, done);
    }
    push_result(lua, crtmcu_ddc_result_of(job));
    return 1;
}

void add_ddc_function(lua_State *lua)
{
    lua_pushcfunction(lua, ddc);
    lua_setfield(lua, -2, "ddc");
}
