#include "web/workbench.h"

#include "common/command.h"
#include "web/probing.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MAX_BREAKPOINTS = MAX_KEPT_BREAKPOINTS, LONGEST_PLACE = 127 };

bool workbench_uses_second_channel(const workbench *self)
{
    const char *number = option_value(&self->given, OPTION_DDC_CHANNEL);
    return number && *number == '1';
}

bool workbench_break(workbench *self, const char *where, app_error *error)
{
    crtmcu_error cause;
    if (crtmcu_debugger_breakpoint_at(self->monitor.debugger, MAX_BREAKPOINTS - 1))
        return FAIL(error, "there can be up to %d breakpoints", MAX_BREAKPOINTS);
    if (strlen(where) > LONGEST_PLACE)
        return FAIL(error, "\"%.40s...\" is too long for a breakpoint", where);
    return crtmcu_debugger_break(self->monitor.debugger, where, NULL, &cause) ||
           FAIL(error, "%s", cause.message);
}

/* The connector's bus, up to two others on the board, and Vsync. */
static void name_usual_probes(const workbench *self, char *text, size_t size)
{
    enum { MAX_BUSES = 3 };
    crtmcu *machine = workbench_machine(self);
    bool is_second = workbench_uses_second_channel(self);
    unsigned data_pins[MAX_BUSES] = {probe_of(machine, is_second ? "SDA1" : "SDA").number};
    size_t buses = 1;
    snprintf(text, size, "%s", is_second ? "SCL1 SDA1" : "SCL SDA");
    for (size_t i = 0; buses < MAX_BUSES && crtmcu_part_at(machine, i); i++) {
        part_setting scl = setting_of(machine, crtmcu_part_at(machine, i)->name, "scl");
        part_setting sda = setting_of(machine, crtmcu_part_at(machine, i)->name, "sda");
        unsigned pin = probe_of(machine, sda.value).number;
        if (!*scl.value || pin == data_pins[0] || pin == data_pins[buses - 1])
            continue;
        data_pins[buses++] = pin;
        snprintf(text + strlen(text), size - strlen(text), " %s %s", scl.value, sda.value);
    }
    snprintf(text + strlen(text), size - strlen(text), " VSYNC");
}

/* Sources are read for the reference firmware, and for what the command line named. */
static void begin_inspecting(workbench *self)
{
    static const options reference = {0};
    const overrides *chosen = &self->overrides;
    bool is_reference = !overrides_firmware_name(chosen, &self->given);
    inspector_begin(&self->inspector, &self->monitor, is_reference ? &reference : &self->given);
    self->inspector.console.has_no_sources =
        chosen->firmware.content.bytes || chosen->debug_file.content.bytes;
}

static void stop_listening(workbench *self)
{
    crtmcu_traffic_free(self->traffic);
    json_decref(self->wait);
    self->traffic = NULL;
    self->wait = NULL;
}

static void start(workbench *self, bool keeps_probes)
{
    char probes[160];
    name_usual_probes(self, probes, sizeof probes);
    analyser_begin(&self->analyser, workbench_machine(self), self->monitor.debugger,
                   keeps_probes ? NULL : probes);
    begin_inspecting(self);
    self->traffic = crtmcu_traffic_new(workbench_machine(self), NULL);
    self->generation++;
    monitor_move(&self->monitor, CRTMCU_MOVE_CONTINUE, false);
}

static bool open_monitor(workbench *self, const options *given, unsigned bus, output_file *log,
                         app_error *error)
{
    if (!monitor_open(&self->monitor, &self->given, bus, log, error) ||
        !suits_workbench(workbench_machine(self), error) ||
        !load_source_lines(workbench_machine(self), given, error) ||
        !monitor_debug(&self->monitor, NULL, error))
        return false;
    size_t cursor = 0;
    for (const char *where; (where = option_next(given, OPTION_UNTIL, &cursor));)
        if (!workbench_break(self, where, error))
            return false;
    overrides_init(&self->overrides, given, workbench_machine(self));
    start(self, false);
    return true;
}

workbench *workbench_new(const options *given, unsigned bus, output_file *log, app_error *error)
{
    workbench *self = calloc(1, sizeof *self);
    crtmcu_tube *tube = crtmcu_tube_new(NULL);
    if (!self || !tube || !options_copy(&self->given, given)) {
        free(self);
        crtmcu_tube_free(tube);
        set_error(error, "out of memory");
        return NULL;
    }
    self->tube = tube;
    options_drop(&self->given, OPTION_UNTIL);
    if (open_monitor(self, given, bus, log, error))
        return self;
    workbench_free(self);
    return NULL;
}

void workbench_free(workbench *self)
{
    if (!self)
        return;
    exploring_cancel(&self->exploring);
    ddc_jobs_free(&self->ddc_jobs);
    stop_listening(self);
    monitor_free(&self->monitor);
    overrides_free(&self->overrides, NULL);
    options_free(&self->given);
    crtmcu_tube_free(self->tube);
    free(self);
}

/* The board stays, and so do its EEPROMs' contents. */
static void carry_eeproms(const crtmcu *from, crtmcu *to)
{
    const crtmcu_part *old = NULL;
    for (size_t i = 0; (old = crtmcu_part_at(from, i)); i++) {
        const crtmcu_part *fresh = crtmcu_part_named(to, old->name);
        if (fresh && strcmp(fresh->kind, "eeprom") == 0 && fresh->memory_size == old->memory_size)
            memcpy(fresh->memory, old->memory, old->memory_size);
    }
}

bool workbench_replace(workbench *self, overrides *wanted, app_error *error)
{
    size_t waiting_breakpoints = self->inspector.breakpoint_count;
    inspector_keep(&self->inspector, &self->monitor);
    setup fresh = {0};
    bool built = overrides_build(wanted, &self->given, &fresh, error);
    if (built) {
        if (overrides_share_board(wanted, &self->overrides))
            carry_eeproms(workbench_machine(self), fresh.machine);
        stop_listening(self);
    }
    if (!built || !monitor_debug(&self->monitor, &fresh, error)) {
        self->inspector.breakpoint_count = waiting_breakpoints;
        tear_down(&fresh);
        overrides_free(wanted, &self->overrides);
        return false;
    }
    /* What is being found out about the firmware would not hold for another. */
    if (wanted->firmware.content.bytes != self->overrides.firmware.content.bytes ||
        wanted->uses_image != self->overrides.uses_image ||
        wanted->snapshot.content.bytes != self->overrides.snapshot.content.bytes)
        exploring_cancel(&self->exploring);
    /* A snapshot brings its own chip and video mode. */
    if (wanted->snapshot.content.bytes)
        wanted->video[0] = '\0';
    wanted->chip = crtmcu_chip_of(fresh.machine)->name;
    bool is_same_board =
        wanted->chip == self->overrides.chip && overrides_share_board(wanted, &self->overrides);
    overrides_free(&self->overrides, wanted);
    self->overrides = *wanted;
    start(self, is_same_board);
    return true;
}

/* Their addresses mean nothing in another monitor's dump. */
static void delete_breakpoints(workbench *self)
{
    crtmcu_debugger *debugger = self->monitor.debugger;
    self->inspector.breakpoint_count = 0;
    for (const crtmcu_breakpoint *each; (each = crtmcu_debugger_breakpoint_at(debugger, 0));)
        crtmcu_debugger_delete(debugger, each->number);
}

static void run_what_was_found(workbench *self)
{
    overrides wanted = self->overrides;
    app_error *failure = &self->exploring.failure;
    bool is_new_dump = self->exploring.dump.content.bytes != NULL;
    pthread_mutex_lock(&self->monitor.lock);
    if (exploring_collect(&self->exploring, &wanted, failure)) {
        if (is_new_dump)
            delete_breakpoints(self);
        self->exploring.is_done = workbench_replace(self, &wanted, failure);
    } else {
        overrides_free(&wanted, &self->overrides);
    }
    pthread_mutex_unlock(&self->monitor.lock);
}

void workbench_tick(workbench *self)
{
    if (exploring_has_ended(&self->exploring))
        run_what_was_found(self);
    monitor_keep_pace(&self->monitor);
}

static const char *value_for(const char *assignment, const char *what)
{
    return strncasecmp(assignment, what, strlen(what)) == 0 ? assignment + strlen(what) : NULL;
}

bool workbench_input(workbench *self, const char *assignment, app_error *error)
{
    const char *video = value_for(assignment, "video=");
    crtmcu_error cause;
    if (self->monitor.has_client &&
        (value_for(assignment, "i2c=") || value_for(assignment, "ddc1=")))
        return FAIL(error, "a client's transfer is under way");
    if (video && strlen(video) >= sizeof self->overrides.video)
        return FAIL(error, "a video mode has up to %zu characters",
                    sizeof self->overrides.video - 1);
    if (!monitor_input(&self->monitor, assignment, &cause))
        return FAIL(error, "%s", cause.message);
    if (video)
        memcpy(self->overrides.video, video, strlen(video) + 1);
    return true;
}

void workbench_move(workbench *self, crtmcu_move move, bool backwards)
{
    monitor_move(&self->monitor, move, backwards);
    if (backwards)
        analyser_rewind(&self->analyser, workbench_machine(self));
}
