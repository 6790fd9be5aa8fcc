#include "debug/session.h"

#include "report/report.h"
#include "report/traces.h"
#include "setup/board.h"
#include "setup/snapshot.h"

#include <stdlib.h>

static bool takes_options(const options *given)
{
    if (option_value(given, OPTION_DRIVE) || option_value(given, OPTION_MAP))
        return COMPLAIN("the debugger does not take --drive, since history would have to hold the "
                        "whole file (use `run --drive --save`, then `debug --load`)");
    const char *vcd = option_value(given, OPTION_VCD);
    return !vcd || is_replaceable(vcd) ||
           COMPLAIN("--vcd %s: the debugger needs a regular file, as it writes at the end", vcd);
}

/* Traces are written at the end, which is too late to learn that they cannot be. */
static bool try_outputs(session *self)
{
    traces files;
    if (!traces_open(&files, self->machine, self->given))
        return false;
    crtmcu_vcd_end(self->machine);
    crtmcu_watch_bus(self->machine, NULL, NULL);
    output_discard(&files.vcd);
    output_discard(&files.bus);
    analysis_discard(files.analysis);
    screenshot_discard(files.screenshot);
    return snapshot_open(&self->snapshot, self->given);
}

static bool begin(session *self)
{
    const options *given = self->given;
    if (!takes_options(given) || !set_up(&self->ready, given))
        return false;
    self->machine = self->ready.machine;
    const char *patience = option_value(given, OPTION_FOR);
    crtmcu_error error;
    if (patience && !crtmcu_parse_time(self->machine, patience, &self->patience, &error))
        return refuse_option(OPTION_FOR, patience, &error);
    if (!load_source_lines(self->machine, given) ||
        !eeprom_open(&self->eeprom, self->machine, given) || !try_outputs(self))
        return false;
    self->debugger = crtmcu_debugger_new(self->machine, &error);
    if (!self->debugger)
        return COMPLAIN("%s", error.message);
    size_t cursor = 0;
    for (const char *until; (until = option_next(given, OPTION_UNTIL, &cursor));) {
        int number = crtmcu_debugger_break(self->debugger, until, NULL, &error);
        if (!number)
            return refuse_option(OPTION_UNTIL, until, &error);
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

session *session_open(const options *given, crtmcu_time usual_patience)
{
    session *self = calloc(1, sizeof *self);
    if (!self) {
        print_complaint("out of memory");
        return NULL;
    }
    self->given = given;
    self->out = stdout;
    self->patience = usual_patience;
    if (begin(self))
        return self;
    session_free(self);
    return NULL;
}

static bool seek(session *self, crtmcu_time time)
{
    const crtmcu_halt *halt = crtmcu_debugger_seek(self->debugger, time);
    return halt->cause != CRTMCU_HALT_FAILED || COMPLAIN("%s", halt->message);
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
    bool opened = seek(self, 0) && traces_open(&files, self->machine, self->given);
    bool replayed = seek(self, present);
    return opened && traces_close(&files, self->machine) && replayed;
}

bool session_save(session *self, const char *path)
{
    output_file file = {0};
    bool saved = output_open(&file, path) && snapshot_commit(&file, &self->ready);
    output_discard(&file);
    return saved;
}

exit_status session_close(session *self, exit_status status)
{
    const options *given = self->given;
    bool written = write_traces(self);
    if (status != STATUS_BAD_INPUT && !board_file_failure(self->ready.board)) {
        written &= eeprom_commit(&self->eeprom, self->machine);
        written &= snapshot_commit(&self->snapshot, &self->ready);
        if (option_value(given, OPTION_JSON))
            written &= report_json(self->machine, ENDED_BY_TIME) || COMPLAIN("out of memory");
    }
    if (!status && option_value(given, OPTION_STRICT) && crtmcu_finding_at(self->machine, 0)) {
        print_complaint("there are findings (`info findings` lists them)");
        status = STATUS_FIRMWARE_FAILED;
    }
    session_free(self);
    return written ? status : STATUS_BAD_INPUT;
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
