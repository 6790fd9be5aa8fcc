/*
 * Board files without Lua. It calls the library just as script/board.lua and script/custom.lua do,
 * and keeps the same call log, so that snapshots pass between the page and the command.
 */
#include "script/board_file.h"

#include "script/board_source.h"
#include "wasm/board_osd.h"
#include "wasm/board_reader.h"

#include <crtmcu/board.h>
#include <crtmcu/monitor.h>
#include <crtmcu/readings.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MAX_PARTS = 256, MAX_SETTINGS = 64, MAX_DRIVES = 256, MAX_VOLTS = 15 };

/* The log has the time, 0, at which each timer was set, and then a call for each that has fired. */
enum { LOGGED_TIME_SIZE = 8, LOGGED_CALL_SIZE = 3, CALL_TIMER = 5 };

typedef struct pin_drive {
    const crtmcu_pin *pin;
    crtmcu_drive level;
    int millivolts; /* or -1 for the level */
    size_t part;
    crtmcu_time due;
} pin_drive;

typedef struct custom_part {
    board_file *board;
    crtmcu_custom *handle;
} custom_part;

struct board_file {
    crtmcu *machine;
    const osd_files *dropped; /* while the file is read */
    bool is_resuming;         /* the machine has the parts already */
    size_t call_count;
    custom_part parts[MAX_PARTS];
    size_t part_count;
    pin_drive timed[MAX_DRIVES]; /* by their time, and then as in the file */
    size_t timed_count;
    pin_drive *in_timer; /* while the function of an after() is read */
    uint8_t fired[MAX_DRIVES][LOGGED_CALL_SIZE];
    size_t fired_count;
};

/* ---- Custom parts, which drive pins at set times ---- */

static void apply(const board_file *self, const pin_drive *drive)
{
    crtmcu_custom *handle = self->parts[drive->part].handle;
    if (drive->millivolts < 0)
        crtmcu_custom_drive(handle, drive->pin, drive->level);
    else
        crtmcu_custom_drive_voltage(handle, drive->pin, drive->millivolts);
}

static const pin_drive *next_drive(const board_file *self, size_t part)
{
    size_t done = 0;
    for (size_t i = 0; i < self->fired_count; i++)
        done += self->fired[i][0] == part;
    for (size_t i = 0; i < self->timed_count; i++)
        if (self->timed[i].part == part && done-- == 0)
            return &self->timed[i];
    return NULL;
}

static void arm(const board_file *self, size_t part, crtmcu_time now)
{
    const pin_drive *next = next_drive(self, part);
    crtmcu_custom_set_timer(self->parts[part].handle, 0, next ? next->due - now : -1);
}

static void on_timer(void *user, crtmcu_custom *handle, unsigned timer)
{
    (void)handle;
    (void)timer;
    board_file *self = ((custom_part *)user)->board;
    size_t part = (size_t)((custom_part *)user - self->parts);
    const pin_drive *drive = next_drive(self, part);
    if (!drive || self->fired_count == MAX_DRIVES)
        return;
    memcpy(self->fired[self->fired_count++], (uint8_t[]){(uint8_t)part, CALL_TIMER, 0},
           LOGGED_CALL_SIZE);
    arm(self, part, drive->due);
    apply(self, drive);
}

/* The first part keeps the state of all. */
static bool save_log(void *user, crtmcu_text_callback *callback, void *callback_user)
{
    static const char times[MAX_DRIVES * LOGGED_TIME_SIZE];
    const board_file *self = ((custom_part *)user)->board;
    if (user != self->parts)
        return true;
    callback(callback_user, times, self->timed_count * LOGGED_TIME_SIZE);
    callback(callback_user, (const char *)self->fired, self->fired_count * LOGGED_CALL_SIZE);
    return true;
}

static bool load_log(void *user, const void *bytes, size_t size)
{
    board_file *self = ((custom_part *)user)->board;
    size_t start = self->timed_count * LOGGED_TIME_SIZE;
    if (user != self->parts)
        return true;
    if (size < start || (size - start) % LOGGED_CALL_SIZE ||
        size - start > self->timed_count * LOGGED_CALL_SIZE)
        return false;
    self->fired_count = (size - start) / LOGGED_CALL_SIZE;
    if (self->fired_count)
        memcpy(self->fired, (const char *)bytes + start, size - start);
    return true;
}

static crtmcu_custom_callbacks callbacks_for(board_file *self, size_t part)
{
    self->parts[part].board = self;
    return (crtmcu_custom_callbacks){.size = sizeof(crtmcu_custom_callbacks),
                                     .user = &self->parts[part],
                                     .timer = on_timer,
                                     .save = save_log,
                                     .load = load_log};
}

static bool parse_drive(const char *text, pin_drive *drive, app_error *error)
{
    static const struct {
        const char *text;
        crtmcu_drive level;
    } levels[] = {{"0", CRTMCU_LOW},           {"false", CRTMCU_LOW},
                  {"1", CRTMCU_HIGH},          {"true", CRTMCU_HIGH},
                  {"z", CRTMCU_RELEASED},      {"Z", CRTMCU_RELEASED},
                  {"pull-up", CRTMCU_PULL_UP}, {"pull-down", CRTMCU_PULL_DOWN}};
    drive->millivolts = -1;
    for (size_t i = 0; i < sizeof levels / sizeof levels[0]; i++)
        if (strcmp(text, levels[i].text) == 0) {
            drive->level = levels[i].level;
            return true;
        }
    char *end = NULL;
    double volts = strtod(text, &end);
    const char *unit = end + (*end == ' ');
    if (end == text || !(volts >= 0 && volts <= MAX_VOLTS) || (*unit | ' ') != 'v' || unit[1])
        return FAIL(error,
                    "drive takes 0, 1, \"z\", \"pull-up\", \"pull-down\" or a voltage from \"0V\" "
                    "to \"15V\", not %s",
                    text);
    drive->millivolts = (int)(volts * 1000 + 0.5);
    return true;
}

static bool drive_pin(board_file *self, size_t part, const char *pin, const char *level,
                      app_error *error)
{
    crtmcu_error cause;
    pin_drive drive = {.pin = crtmcu_find_pin(self->machine, pin, &cause), .part = part};
    if (!drive.pin)
        return FAIL(error, "%s", cause.message);
    if (!parse_drive(level, &drive, error))
        return false;
    if (self->in_timer)
        *self->in_timer = drive;
    else if (!self->is_resuming)
        apply(self, &drive);
    return true;
}

static bool drive_later(board_file *self, board_reader *reader, size_t part,
                        const board_value *delay, app_error *error)
{
    char seconds[40];
    crtmcu_time due = 0;
    crtmcu_error cause;
    snprintf(seconds, sizeof seconds, "%.12fs", delay->number);
    if (!crtmcu_parse_time(self->machine, delay->kind == VALUE_NUMBER ? seconds : delay->text, &due,
                           &cause))
        return FAIL(error, "%s", cause.message);
    pin_drive drive = {0};
    self->in_timer = &drive;
    bool is_read = board_run(reader, delay->next);
    self->in_timer = NULL;
    if (!is_read)
        return false;
    if (!drive.pin || drive.part != part || self->timed_count == MAX_DRIVES)
        return board_needs_lua("this timer", error);
    drive.due = due;
    size_t place = self->timed_count++;
    for (; place && self->timed[place - 1].due > due; place--)
        self->timed[place] = self->timed[place - 1];
    self->timed[place] = drive;
    if (!self->is_resuming)
        arm(self, part, 0);
    return true;
}

/* ---- Parts of the library's ---- */

static bool is_plain(const board_value *value)
{
    return value && value->kind >= VALUE_BOOLEAN && value->kind <= VALUE_STRING;
}

static bool write_setting(const board_value *setting, FILE *spec, app_error *error)
{
    static const char *const hyphenated[][2] = {
        {"pull_up", "pull-up"}, {"pull_down", "pull-down"}, {"auto_increment", "auto-increment"}};
    const char *key = setting->key;
    for (size_t i = 0; i < sizeof hyphenated / sizeof hyphenated[0]; i++)
        if (strcmp(key, hyphenated[i][0]) == 0)
            key = hyphenated[i][1];
    fprintf(spec, ",%s=%s", key, is_plain(setting) ? setting->text : "");
    if (is_plain(setting))
        return true;
    if (setting->kind != VALUE_TABLE || strcmp(key, "initial") != 0)
        return FAIL(error, "the setting %s must be a string or a number", key);
    for (const board_value *byte = setting->first; byte; byte = byte->next) {
        if (byte->key || byte->kind != VALUE_NUMBER || !(byte->number >= 0 && byte->number <= 255))
            return FAIL(error, "initial must be a list of bytes from register 0 on, or text such "
                               "as \"0x10:80FF\"");
        fprintf(spec, "%02X", (unsigned)byte->number);
    }
    return true;
}

/* They are sorted by name, as the sandbox's pairs() gives them. */
static bool write_settings(const board_value *table, bool is_osd, FILE *spec, app_error *error)
{
    const board_value *sorted[MAX_SETTINGS];
    size_t count = 0;
    for (const board_value *each = table->first; each; each = each->next) {
        if (!each->key)
            return FAIL(error, "each setting needs a name, as in { pin = \"P20\" }");
        if (is_osd && is_osd_setting(each))
            continue;
        if (count == MAX_SETTINGS)
            return FAIL(error, "a part has up to %d settings", MAX_SETTINGS);
        size_t place = count++;
        for (; place && strcmp(sorted[place - 1]->key, each->key) > 0; place--)
            sorted[place] = sorted[place - 1];
        sorted[place] = each;
    }
    for (size_t i = 0; i < count; i++)
        if (!write_setting(sorted[i], spec, error))
            return false;
    return true;
}

static bool add_part(const board_file *self, const board_value *name, app_error *error)
{
    const board_value *kind = is_plain(name) ? name->next : NULL;
    if (!is_plain(kind) || !kind->next || kind->next->kind != VALUE_TABLE)
        return FAIL(error, "part takes a name, a kind and a table of settings");
    char *spec = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&spec, &size);
    if (!stream)
        return FAIL(error, "out of memory");
    fputs(kind->text, stream);
    bool is_osd = strcasecmp(kind->text, "mtv021") == 0;
    bool is_added = write_settings(kind->next, is_osd, stream, error);
    crtmcu_error cause;
    if (fclose(stream) != 0)
        is_added = FAIL(error, "out of memory");
    if (is_added && !self->is_resuming && !crtmcu_add_part(self->machine, name->text, spec, &cause))
        is_added = FAIL(error, "%s", cause.message);
    free(spec);
    /* A snapshot has the font and the glyph map already. */
    return is_added &&
           (!is_osd || self->is_resuming ||
            load_osd_settings(self->machine, name->text, kind->next, self->dropped, error));
}

/* ---- The file's calls ---- */

static bool call_method(board_file *self, board_reader *reader, const board_call *call,
                        app_error *error)
{
    const board_value *first = call->arguments;
    const board_value *second = is_plain(first) ? first->next : NULL;
    size_t part = (size_t)call->object->number;
    if (call->object->kind == VALUE_PART && second) {
        if (strcmp(call->name, "drive") == 0 && is_plain(second))
            return drive_pin(self, part, first->text, second->text, error);
        if (strcmp(call->name, "after") == 0 && second->kind == VALUE_FUNCTION)
            return drive_later(self, reader, part, first, error);
    }
    char what[64];
    snprintf(what, sizeof what, "this call of %.30s", call->name);
    return board_needs_lua(what, error);
}

static bool add_custom(board_file *self, const board_call *call, crtmcu_error *cause)
{
    size_t part = self->part_count++;
    crtmcu_custom_callbacks callbacks = callbacks_for(self, part);
    *call->result = (board_value){.kind = VALUE_PART, .number = (double)part};
    if (!self->is_resuming)
        self->parts[part].handle =
            crtmcu_add_custom(self->machine, call->arguments->text, &callbacks, cause);
    return self->is_resuming || self->parts[part].handle;
}

static bool hear_call(void *user, board_reader *reader, const board_call *call, app_error *error)
{
    board_file *self = user;
    const char *first = is_plain(call->arguments) ? call->arguments->text : NULL;
    const char *second =
        first && is_plain(call->arguments->next) ? call->arguments->next->text : NULL;
    if (self->in_timer &&
        (self->in_timer->pin || !call->object || strcmp(call->name, "drive") != 0))
        return board_needs_lua("a timer that does more than drive one pin", error);
    if (call->object)
        return call_method(self, reader, call, error);
    if (self->call_count++ == MAX_PARTS)
        return FAIL(error, "a board has up to %d parts and wires", MAX_PARTS);
    crtmcu_error cause;
    bool is_done = self->is_resuming;
    if (strcmp(call->name, "part") == 0)
        return add_part(self, call->arguments, error);
    if (strcmp(call->name, "custom") == 0 && first)
        is_done = add_custom(self, call, &cause);
    else if (strcmp(call->name, "wire") == 0 && second)
        is_done = is_done || crtmcu_wire(self->machine, first, second, &cause);
    else if (strcmp(call->name, "reading") == 0 && second)
        is_done = is_done || crtmcu_set_reading(self->machine, first, second, &cause);
    else if (strcmp(call->name, "reference_board") == 0 && (first || !call->arguments))
        is_done =
            is_done || crtmcu_add_reference_board(self->machine, first ? first : "monitor", &cause);
    else
        return call_method(self, reader, &(board_call){call->name, &(board_value){0}, NULL, NULL},
                           error);
    return is_done || FAIL(error, "%s", cause.message);
}

static bool read_board(board_file **board, crtmcu *machine, const char *name, const void *bytes,
                       size_t size, const osd_files *dropped, bool is_resuming, app_error *error)
{
    *board = calloc(1, sizeof **board);
    if (!*board)
        return FAIL(error, "out of memory");
    (*board)->machine = machine;
    (*board)->dropped = dropped;
    (*board)->is_resuming = is_resuming;
    return board_read(name, bytes, size, hear_call, *board, error);
}

bool board_file_load_dropped(board_file **board, crtmcu *machine, const char *name,
                             const void *bytes, size_t size, const osd_files *dropped,
                             app_error *error)
{
    if (!read_board(board, machine, name, bytes, size, dropped, false, error))
        return false;
    return !(*board)->part_count || board_source_attach(machine, name, bytes, size, error);
}

bool board_file_resume(board_file **board, crtmcu *machine, const char *snapshot, app_error *error)
{
    size_t size = 0;
    const char *name = crtmcu_attachment(machine, BOARD_NAME_ATTACHMENT, NULL);
    const void *source = crtmcu_attachment(machine, BOARD_SOURCE_ATTACHMENT, &size);
    if (name && source && !read_board(board, machine, name, source, size, NULL, true, error))
        return FAIL(error, "%s has the board %s", snapshot, error->message);
    board_file *self = *board;
    size_t index = 0;
    const crtmcu_part *part = NULL;
    for (size_t i = 0; (part = crtmcu_part_at(machine, i)); i++) {
        if (strcmp(part->kind, "device") != 0 && strcmp(part->kind, "custom") != 0)
            continue;
        if (!self || index == self->part_count)
            return FAIL(error, "%s: the device %s belongs to the program that saved it", snapshot,
                        part->name);
        crtmcu_custom_callbacks callbacks = callbacks_for(self, index);
        self->parts[index].handle = crtmcu_connect_custom(machine, part->name, &callbacks, NULL);
        if (!self->parts[index++].handle)
            return FAIL(error, "%s is damaged: the state of %s does not fit its board file",
                        snapshot, part->name);
    }
    return !self || index == self->part_count ||
           FAIL(error, "%s is damaged: it lacks a part that its board file has", snapshot);
}

void board_file_free(board_file *self)
{
    free(self);
}

const char *board_file_failure(const board_file *self)
{
    return self ? crtmcu_part_fault(self->machine) : NULL;
}

/* This log cannot outgrow a snapshot. */
bool board_file_can_be_saved(const board_file *self, app_error *error)
{
    (void)self;
    (void)error;
    return true;
}
