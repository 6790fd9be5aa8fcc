#include "script/board_file.h"

#include "script/board_source.h"
#include "script/call_log.h"
#include "script/custom_part.h"
#include "script/sandbox.h"
#include "script/script.h"

#include <crtmcu/monitor.h>
#include <crtmcu/readings.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { STEPS_FOR_FILE = 10000000, STEPS_FOR_CALLBACK = 1000000, LARGEST_FILE_MB = 1 };

/* Parts take memory that the sandbox does not count. */
enum { MAX_PARTS = 256 };

/* This is an I2C device or a custom part: something with callbacks in the file. */
typedef struct device {
    board_file *board;
    custom_part pins; /* Only a custom part uses it. */
    int callbacks;    /* a reference to their table, in the registry */
} device;

/* A board with devices goes along in snapshots, as these attachments. */
struct board_file {
    sandbox box;
    crtmcu *machine;
    char *name;
    const void *bytes; /* while the file itself runs, and else NULL */
    size_t size;
    const osd_files *dropped; /* likewise, if the file came from the page */
    size_t part_count;
    device devices[MAX_PARTS];
    size_t device_count;
    call_log log;
};

/* Call logs keep these values. */
typedef enum call_kind {
    CALL_ADDRESSED,
    CALL_WRITE,
    CALL_READ,
    CALL_STOP,
    CALL_EDGE,
    CALL_TIMER,
    CALL_KINDS
} call_kind;

typedef struct device_call {
    const device *callee;
    call_kind kind;
    uint8_t argument;
    uint8_t result; /* beforehand, what a missing callback gives */
} device_call;

static int run_callback(lua_State *lua)
{
    static const char *const names[] = {"addressed", "write", "read", "stop", "edge", "timer"};
    device_call *call = lua_touserdata(lua, 1);
    lua_rawgeti(lua, LUA_REGISTRYINDEX, call->callee->callbacks);
    if (lua_getfield(lua, -1, names[call->kind]) == LUA_TNIL)
        return 0;
    if (call->kind == CALL_ADDRESSED)
        lua_pushboolean(lua, call->argument);
    else if (call->kind == CALL_WRITE || call->kind == CALL_EDGE)
        lua_pushinteger(lua, call->argument);
    lua_call(lua,
             call->kind == CALL_ADDRESSED || call->kind == CALL_WRITE || call->kind == CALL_EDGE,
             1);
    if (call->kind != CALL_READ) {
        call->result = lua_isnil(lua, -1) || lua_toboolean(lua, -1);
        return 0;
    }
    int is_integer = false;
    lua_Integer byte = lua_tointegerx(lua, -1, &is_integer);
    if (lua_type(lua, -1) != LUA_TNUMBER || !is_integer || byte < 0 || byte > UINT8_MAX)
        return luaL_error(lua, "read must return a byte from 0 to 255, not %s",
                          luaL_tolstring(lua, -1, NULL));
    call->result = (uint8_t)byte;
    return 0;
}

/* While the log plays, the call is its next. */
static uint8_t call_device(device_call call)
{
    board_file *board = call.callee->board;
    sandbox *box = &board->box;
    uint64_t index = call_log_pass(&board->log, (uint64_t)(call.callee - board->devices), 1);
    call.kind = (call_kind)(call_log_pass(&board->log, call.kind, 1) % CALL_KINDS);
    call.argument = (uint8_t)call_log_pass(&board->log, call.argument, 1);
    call.callee = &board->devices[index < board->device_count ? index : 0];
    if (!box->failed && !sandbox_call(box, run_callback, &call, STEPS_FOR_CALLBACK)) {
        size_t used = strlen(box->failure.message);
        snprintf(box->failure.message + used, sizeof box->failure.message - used, " (at %.6f s)",
                 (double)crtmcu_now(board->machine) / CRTMCU_SECOND);
    }
    return call.result;
}

static bool device_addressed(void *user, bool for_reading)
{
    return call_device((device_call){user, CALL_ADDRESSED, for_reading, true});
}

static bool device_write(void *user, uint8_t byte)
{
    return call_device((device_call){user, CALL_WRITE, byte, true});
}

static uint8_t device_read(void *user)
{
    return call_device((device_call){user, CALL_READ, 0, UINT8_MAX});
}

static void device_stop(void *user)
{
    call_device((device_call){user, CALL_STOP, 0, 0});
}

static void custom_edge(void *user, crtmcu_custom *custom, const crtmcu_pin *pin, bool level)
{
    (void)custom;
    uint8_t edge = custom_part_pack_edge(&((device *)user)->pins, pin, level);
    call_device((device_call){user, CALL_EDGE, edge, 0});
}

static void custom_timer(void *user, crtmcu_custom *custom, unsigned timer)
{
    (void)custom;
    (void)timer;
    call_device((device_call){user, CALL_TIMER, 0, 0});
}

static bool run_file_afresh(board_file *self, const void *bytes, size_t size);

/* The first device keeps the state of all. */
static bool device_save(void *user, crtmcu_text_callback *callback, void *callback_user)
{
    const board_file *board = ((device *)user)->board;
    if (user != board->devices)
        return true;
    if (board->log.is_broken)
        return false;
    callback(callback_user, (const char *)board->log.bytes, board->log.size);
    return true;
}

static bool device_load(void *user, const void *bytes, size_t size)
{
    board_file *board = ((device *)user)->board;
    call_log *log = &board->log;
    if (user != board->devices)
        return true;
    bool leads_on = board->box.lua && !board->box.failed && !log->is_broken && log->size <= size &&
                    (log->size == 0 || memcmp(log->bytes, bytes, log->size) == 0);
    if (!call_log_replace(log, bytes, size))
        return false;
    log->playing = true;
    if (!leads_on) {
        size_t source_size = 0;
        const void *source =
            crtmcu_attachment(board->machine, BOARD_SOURCE_ATTACHMENT, &source_size);
        log->played = 0;
        run_file_afresh(board, source, source_size);
    }
    board->box.is_muted = true;
    while (log->played < log->size && !log->is_broken && board->device_count)
        call_device((device_call){.callee = board->devices});
    board->box.is_muted = false;
    log->playing = false;
    return board->device_count && !log->is_broken;
}

static crtmcu_i2c_device callbacks_for(board_file *self, size_t index)
{
    self->devices[index].board = self;
    return (crtmcu_i2c_device){
        sizeof(crtmcu_i2c_device), device_addressed, device_write, device_read, device_stop,
        &self->devices[index],     device_save,      device_load};
}

static crtmcu_custom_callbacks custom_callbacks_for(board_file *self, size_t index)
{
    self->devices[index].board = self;
    return (crtmcu_custom_callbacks){.size = sizeof(crtmcu_custom_callbacks),
                                     .user = &self->devices[index],
                                     .edge = custom_edge,
                                     .timer = custom_timer,
                                     .save = device_save,
                                     .load = device_load};
}

static board_file *board_of(lua_State *lua)
{
    return lua_touserdata(lua, lua_upvalueindex(1));
}

static board_file *board_to_add_to(lua_State *lua)
{
    board_file *self = board_of(lua);
    if (!self->bytes)
        script_fail(lua, "a callback cannot change the board");
    if (self->part_count == MAX_PARTS)
        luaL_error(lua, "a board has up to %d parts and wires", MAX_PARTS);
    self->part_count++;
    return self;
}

static int add_part(lua_State *lua)
{
    const char *name = script_check_text(lua, 1);
    const char *spec = script_check_text(lua, 2);
    crtmcu_error error;
    board_file *self = board_to_add_to(lua);
    if (!self->log.playing && !crtmcu_add_part(self->machine, name, spec, &error))
        return script_fail(lua, error.message);
    return 0;
}

static int add_reference_board(lua_State *lua)
{
    const char *name = script_check_text(lua, 1);
    crtmcu_error error;
    board_file *self = board_to_add_to(lua);
    if (!self->log.playing && !crtmcu_add_reference_board(self->machine, name, &error))
        return script_fail(lua, error.message);
    return 0;
}

static int set_glyph_map(lua_State *lua)
{
    const char *name = script_check_text(lua, 1);
    const char *text = script_check_text(lua, 2);
    crtmcu_error error;
    board_file *self = board_of(lua);
    if (!self->log.playing &&
        !crtmcu_osd_load_glyph_map(self->machine, name, "glyphs", text, strlen(text), &error))
        return script_fail(lua, error.message);
    return 0;
}

/* A snapshot has the file's content already, so nothing is read while the log plays. */
static int load_osd_file(lua_State *lua)
{
    const char *name = script_check_text(lua, 1);
    const char *file = script_check_text(lua, 2);
    app_error error;
    board_file *self = board_of(lua);
    if (!self->log.playing && !osd_file_load(self->machine, name, self->name, self->dropped, file,
                                             lua_toboolean(lua, 3), &error))
        return script_fail(lua, error.message);
    return 0;
}

static int add_device(lua_State *lua)
{
    const char *name = script_check_text(lua, 1);
    const char *settings = script_check_text(lua, 2);
    board_file *self = board_to_add_to(lua);
    crtmcu_i2c_device callbacks = callbacks_for(self, self->device_count);
    crtmcu_error error;
    if (!self->log.playing &&
        !crtmcu_add_i2c_device(self->machine, name, settings, &callbacks, &error))
        return script_fail(lua, error.message);
    self->devices[self->device_count++].callbacks = luaL_ref(lua, LUA_REGISTRYINDEX);
    return 0;
}

/* While the log plays, the part is on the board already, and keeps its handle. */
static int add_custom(lua_State *lua)
{
    const char *name = script_check_text(lua, 1);
    board_file *self = board_to_add_to(lua);
    device *fresh = &self->devices[self->device_count];
    fresh->pins =
        (custom_part){.machine = &self->machine, .custom = fresh->pins.custom, .log = &self->log};
    crtmcu_custom_callbacks callbacks = custom_callbacks_for(self, self->device_count);
    crtmcu_error error;
    if (!self->log.playing) {
        fresh->pins.custom = crtmcu_add_custom(self->machine, name, &callbacks, &error);
        if (!fresh->pins.custom)
            return script_fail(lua, error.message);
    }
    self->device_count++;
    lua_pushlightuserdata(lua, &fresh->pins);
    custom_part_push(lua);
    fresh->callbacks = luaL_ref(lua, LUA_REGISTRYINDEX);
    return 1;
}

static int wire(lua_State *lua)
{
    const char *pin = script_check_text(lua, 1);
    const char *other = script_check_text(lua, 2);
    crtmcu_error error;
    board_file *self = board_to_add_to(lua);
    if (!self->log.playing && !crtmcu_wire(self->machine, pin, other, &error))
        return script_fail(lua, error.message);
    return 0;
}

static int reading(lua_State *lua)
{
    const char *id = script_check_text(lua, 1);
    const char *choice = script_check_text(lua, 2);
    crtmcu_error error;
    board_file *self = board_to_add_to(lua);
    if (!self->log.playing && !crtmcu_set_reading(self->machine, id, choice, &error))
        return script_fail(lua, error.message);
    return 0;
}

static int level(lua_State *lua)
{
    crtmcu *machine = board_of(lua)->machine;
    const char *pin = script_check_text(lua, 1);
    int found = crtmcu_level(machine, pin);
    if (found < 0)
        return luaL_error(lua, "the %s has no pin \"%s\"", crtmcu_chip_of(machine)->title, pin);
    lua_pushinteger(lua, (lua_Integer)call_log_pass(&board_of(lua)->log, (uint64_t)found, 1));
    return 1;
}

static int now(lua_State *lua)
{
    board_file *self = board_of(lua);
    uint64_t time = call_log_pass(&self->log, (uint64_t)crtmcu_now(self->machine), 8);
    lua_pushnumber(lua, (double)time / CRTMCU_SECOND);
    return 1;
}

static int run_file(lua_State *lua)
{
    static const luaL_Reg natives[] = {
        {"add_part", add_part},
        {"add_reference_board", add_reference_board},
        {"set_glyph_map", set_glyph_map},
        {"load_osd_file", load_osd_file},
        {"add_device", add_device},
        {"add_custom", add_custom},
        {"wire", wire},
        {"level", level},
        {"now", now},
        {"reading", reading},
        {NULL, NULL},
    };
    board_file *self = lua_touserdata(lua, 1);
    lua_newtable(lua);
    lua_pushvalue(lua, 1);
    luaL_setfuncs(lua, natives, 1);
    script_push_chip(lua, crtmcu_chip_of(self->machine));
    lua_setfield(lua, -2, "chip");
    script_run_module(lua, "board.lua", 1);
    script_load(lua, self->name, self->bytes, self->size);
    lua_call(lua, 0, 0);
    return 0;
}

static bool run_file_afresh(board_file *self, const void *bytes, size_t size)
{
    sandbox_close(&self->box);
    self->bytes = bytes;
    self->size = size;
    self->part_count = 0;
    self->device_count = 0;
    bool opened = sandbox_open(&self->box, self->name);
    self->box.is_muted = self->log.playing;
    bool ran = opened && sandbox_call(&self->box, run_file, self, STEPS_FOR_FILE);
    self->bytes = NULL;
    return ran;
}

static bool make_board(board_file **board, crtmcu *machine, const char *name, size_t size,
                       app_error *error)
{
    /* The compiler has no hook. */
    if (size > LARGEST_FILE_MB << 20)
        return FAIL(error, "%s is larger than a board file's limit of %d MB", name,
                    LARGEST_FILE_MB);
    board_file *self = *board = calloc(1, sizeof *self);
    if (self)
        *self = (board_file){.machine = machine, .name = strdup(name)};
    return (self && self->name) || FAIL(error, "out of memory");
}

bool board_file_load_dropped(board_file **board, crtmcu *machine, const char *name,
                             const void *bytes, size_t size, const osd_files *dropped,
                             app_error *error)
{
    if (!make_board(board, machine, name, size, error))
        return false;
    (*board)->dropped = dropped;
    bool has_run = run_file_afresh(*board, bytes, size);
    (*board)->dropped = NULL;
    if (!has_run)
        return FAIL(error, "%s", (*board)->box.failure.message);
    return !(*board)->device_count || board_source_attach(machine, name, bytes, size, error);
}

/* Connecting the first one runs the file and plays its log, which makes the entries of all. */
static bool reconnect(board_file *self, size_t index, const crtmcu_part *part)
{
    device *entry = &self->devices[index];
    if (strcmp(part->kind, "device") == 0) {
        crtmcu_i2c_device callbacks = callbacks_for(self, index);
        return crtmcu_connect_i2c_device(self->machine, part->name, &callbacks, NULL) &&
               index < self->device_count && !entry->pins.machine;
    }
    crtmcu_custom_callbacks callbacks = custom_callbacks_for(self, index);
    entry->pins.custom = crtmcu_connect_custom(self->machine, part->name, &callbacks, NULL);
    return entry->pins.custom && index < self->device_count && entry->pins.machine;
}

static bool is_custom_unconnected(const board_file *self)
{
    for (size_t i = 0; self && i < self->device_count; i++)
        if (self->devices[i].pins.machine && !self->devices[i].pins.custom)
            return true;
    return false;
}

bool board_file_resume(board_file **board, crtmcu *machine, const char *snapshot, app_error *error)
{
    size_t size = 0;
    const char *name = crtmcu_attachment(machine, BOARD_NAME_ATTACHMENT, NULL);
    if (name && crtmcu_attachment(machine, BOARD_SOURCE_ATTACHMENT, &size) &&
        !make_board(board, machine, name, size, error))
        return false;
    const crtmcu_part *part = NULL;
    for (size_t i = 0, index = 0; (part = crtmcu_part_at(machine, i)); i++) {
        if (strcmp(part->kind, "device") != 0 && strcmp(part->kind, "custom") != 0)
            continue;
        if (!*board || index == MAX_PARTS)
            return FAIL(error, "%s: the device %s belongs to the program that saved it", snapshot,
                        part->name);
        if (!reconnect(*board, index++, part))
            return FAIL(error, "%s is damaged: the state of %s does not fit its board file",
                        snapshot, part->name);
    }
    return !is_custom_unconnected(*board) ||
           FAIL(error, "%s is damaged: it lacks a part that its board file has", snapshot);
}

void board_file_free(board_file *self)
{
    if (!self)
        return;
    sandbox_close(&self->box);
    free(self->log.bytes);
    free(self->name);
    free(self);
}

const char *board_file_failure(const board_file *self)
{
    if (!self)
        return NULL;
    return self->box.failed ? self->box.failure.message : crtmcu_part_fault(self->machine);
}

bool board_file_can_be_saved(const board_file *self, app_error *error)
{
    return !self || !self->log.is_broken ||
           FAIL(error, "%s: its devices have had more calls than a snapshot keeps (%d MB)",
                self->name, CALL_LOG_MAX_MB);
}
