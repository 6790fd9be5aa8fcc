#include "debug/session.h"

#include "debug/activity.h"
#include "report/report.h"
#include "report/traces.h"
#include "setup/board.h"
#include "setup/reset_vector.h"
#include "setup/snapshot.h"

#include <stdlib.h>

static bool takes_options(const options *given, app_error *error)
{
    if (option_value(given, OPTION_DRIVE) || option_value(given, OPTION_MAP))
        return FAIL(error,
                    "the debugger does not take --drive, since history would have to hold the "
                    "whole file (use `run --drive --save`, then `debug --load`)");
    const char *vcd = option_value(given, OPTION_VCD);
    return !vcd || is_replaceable(vcd) ||
           FAIL(error, "--vcd %s: the debugger needs a regular file, as it writes at the end", vcd);
}

/* Traces are written at the end, which is too late to learn that they cannot be. */
static bool try_outputs(session *self)
{
    traces files;
    if (!traces_open(&files, self->machine, self->given, &self->error))
        return false;
    crtmcu_vcd_end(self->machine);
    crtmcu_watch_bus(self->machine, NULL, NULL);
    output_discard(&files.vcd);
    output_discard(&files.bus);
    analysis_discard(files.analysis);
    screenshot_discard(files.screenshot);
    return snapshot_open(&self->snapshot, self->given, &self->error);
}

static bool begin(session *self)
{
    const options *given = self->given;
    if (!takes_options(given, &self->error) || !set_up(&self->ready, given, &self->error))
        return false;
    self->machine = self->ready.machine;
    warn_of_reset_vector(self->machine, given);
    const char *time_limit = option_value(given, OPTION_FOR);
    crtmcu_error error;
    if (time_limit && !crtmcu_parse_time(self->machine, time_limit, &self->time_limit, &error))
        return refuse_option(OPTION_FOR, time_limit, &error, &self->error);
    if (!load_source_lines(self->machine, given, &self->error) ||
        !eeprom_open(&self->eeprom, self->machine, given, &self->error) || !try_outputs(self))
        return false;
    self->ready.original = crtmcu_original_new(self->machine, &error);
    self->debugger = self->ready.original ? crtmcu_debugger_new(self->machine, &error) : NULL;
    if (!self->debugger)
        return FAIL(&self->error, "%s", error.message);
    size_t cursor = 0;
    for (const char *until; (until = option_next(given, OPTION_UNTIL, &cursor));) {
        int number = crtmcu_debugger_break(self->debugger, until, NULL, &error);
        if (!number)
            return refuse_option(OPTION_UNTIL, until, &error, &self->error);
        make_temporary(self, number);
    }
    return true;
}

static void session_free(session *self)
{
    output_discard(&self->eeprom);
    output_discard(&self->snapshot);
    crtmcu_debugger_free(self->debugger);
    tear_down(&self->ready);
    free(self);
}

session *session_open(const options *given, crtmcu_time usual_limit, app_error *error)
{
    session *self = calloc(1, sizeof *self);
    if (!self) {
        set_error(error, "out of memory");
        return NULL;
    }
    self->given = given;
    self->out = stdout;
    self->time_limit = usual_limit;
    if (begin(self))
        return self;
    *error = self->error;
    session_free(self);
    return NULL;
}

static bool seek(session *self, crtmcu_time time)
{
    const crtmcu_halt *halt = crtmcu_debugger_seek(self->debugger, time);
    return halt->cause != CRTMCU_HALT_FAILED || FAIL(&self->error, "%s", halt->message);
}

/* One replay from the beginning, so that they show the history that led here, and no dead ends. */
static bool write_traces(session *self)
{
    static const option_id kinds[] = {OPTION_VCD, OPTION_BUS_TRACE, OPTION_COVERAGE, OPTION_PROFILE,
                                      OPTION_SCREENSHOT};
    bool wanted = false;
    for (size_t i = 0; i < sizeof kinds / sizeof kinds[0]; i++)
        wanted |= option_value(self->given, kinds[i]) != NULL;
    if (!wanted)
        return true;
    crtmcu_time present = crtmcu_now(self->machine);
    traces files;
    bool opened = seek(self, 0) && traces_open(&files, self->machine, self->given, &self->error);
    bool replayed = seek(self, present);
    return opened && traces_close(&files, self->machine, &self->error) && replayed;
}

crtmcu_traffic *session_hear_traffic(session *self)
{
    crtmcu_time present = crtmcu_now(self->machine);
    if (!seek(self, 0))
        return NULL;
    crtmcu_traffic *traffic = crtmcu_traffic_new(self->machine, NULL);
    if (seek(self, present) && (traffic || FAIL(&self->error, "out of memory")))
        return traffic;
    crtmcu_traffic_free(traffic);
    return NULL;
}

static bool print_json(session *self)
{
    crtmcu_traffic *traffic = session_hear_traffic(self);
    bool printed = traffic && (report_json(self->machine, ENDED_BY_TIME, traffic) ||
                               FAIL(&self->error, "out of memory"));
    crtmcu_traffic_free(traffic);
    return printed;
}

bool session_save(session *self, const char *path)
{
    output_file file = {0};
    bool saved = output_open(&file, path, &self->error) &&
                 snapshot_commit(&file, &self->ready, &self->error);
    output_discard(&file);
    return saved;
}

exit_status session_close(session *self, exit_status status, app_error *error)
{
    const options *given = self->given;
    app_error all = {""};
    app_error *step = &self->error;
    gather_error(&all, write_traces(self), step);
    gather_error(&all, code_log_commit(self->ready.code_log, given, step), step);
    if (status != STATUS_BAD_INPUT && !board_file_failure(self->ready.board)) {
        gather_error(&all, eeprom_commit(&self->eeprom, self->machine, step), step);
        gather_error(&all, snapshot_commit(&self->snapshot, &self->ready, step), step);
        if (option_value(given, OPTION_JSON))
            gather_error(&all, print_json(self), step);
    }
    if (*all.message) {
        set_error(error, "%s", all.message);
        status = STATUS_BAD_INPUT;
    } else if (!status && option_value(given, OPTION_STRICT) &&
               crtmcu_finding_at(self->machine, 0)) {
        set_error(error, "there are findings (`info findings` lists them)");
        status = STATUS_FIRMWARE_FAILED;
    }
    session_free(self);
    return status;
}

const crtmcu_halt *session_move(session *self, crtmcu_move move, bool backwards, bool begins,
                                crtmcu_time limit)
{
    static crtmcu_halt failed = {.cause = CRTMCU_HALT_FAILED};
    crtmcu_time slice_end = crtmcu_now(self->machine) + (backwards ? -MOVE_SLICE : MOVE_SLICE);
    self->moves += begins;
    if (backwards || slice_end < limit)
        limit = slice_end;
    const crtmcu_halt *halt = begins ? crtmcu_debugger_move(self->debugger, move, backwards, limit)
                                     : crtmcu_debugger_go_on(self->debugger, limit);
    failed.message = board_file_failure(self->ready.board);
    if (halt->cause == CRTMCU_HALT_FAILED && !failed.message &&
        !board_file_can_be_saved(self->ready.board, &self->error))
        failed.message = self->error.message;
    return failed.message ? &failed : halt;
}

const crtmcu_breakpoint *breakpoint_numbered(const session *self, int number)
{
    const crtmcu_breakpoint *each = NULL;
    for (size_t i = 0; (each = crtmcu_debugger_breakpoint_at(self->debugger, i)); i++)
        if (each->number == number)
            break;
    return each;
}

void make_temporary(session *self, int breakpoint)
{
    for (int i = 0; i < MAX_TEMPORARIES; i++)
        if (!breakpoint_numbered(self, self->temporaries[i])) {
            self->temporaries[i] = breakpoint;
            return;
        }
}

void delete_if_temporary(session *self, int breakpoint)
{
    for (int i = 0; i < MAX_TEMPORARIES; i++)
        if (self->temporaries[i] == breakpoint)
            crtmcu_debugger_delete(self->debugger, breakpoint);
}
