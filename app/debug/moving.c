#include "debug/activity.h"
#include "debug/commands.h"

#include <string.h>

static bool fail_with(session *self, exit_status status, const char *message)
{
    self->failure = status;
    return FAIL(&self->error, "%s", message);
}

static crtmcu_time from_now(const session *self, crtmcu_time duration)
{
    crtmcu_time now = crtmcu_now(self->machine);
    return duration < CRTMCU_TIME_MAX - now ? now + duration : CRTMCU_TIME_MAX;
}

/* NULL after Ctrl-C. */
static const crtmcu_halt *move_once(session *self, int variant, crtmcu_time limit)
{
    crtmcu_move move = (crtmcu_move)(variant & ~BACKWARDS);
    bool backwards = variant & BACKWARDS;
    for (bool begins = true; !take_stop_request(); begins = false) {
        const crtmcu_halt *halt = session_move(self, move, backwards, begins, limit);
        if (halt->cause != CRTMCU_HALT_LIMIT || (!backwards && crtmcu_now(self->machine) >= limit))
            return halt;
    }
    return NULL;
}

/* `own` is a breakpoint that the user need not hear of, or 0. */
static bool report(session *self, const crtmcu_halt *halt, int variant, int own)
{
    if (halt && halt->cause == CRTMCU_HALT_FAILED)
        return FAIL(&self->error, "%s", halt->message);
    if (halt && halt->cause == CRTMCU_HALT_BREAKPOINT && halt->breakpoint != own) {
        fprintf(self->out, "Breakpoint %d: %s\n", halt->breakpoint, halt->message);
        delete_if_temporary(self, halt->breakpoint);
    } else if (halt && *halt->message &&
               (halt->cause == CRTMCU_HALT_DONE || halt->cause == CRTMCU_HALT_HISTORY_BEGINS)) {
        fprintf(self->out, "Stopped: %s\n", halt->message);
    }
    int move = variant & ~BACKWARDS;
    self->frame = 0;
    show_position(self, move == CRTMCU_MOVE_INSTRUCTION || move == CRTMCU_MOVE_NEXT_INSTRUCTION);
    show_displays(self);
    /* A `continue` or `run` that nothing has stopped may be stuck. */
    if (variant == CRTMCU_MOVE_CONTINUE && (!halt || halt->cause == CRTMCU_HALT_LIMIT))
        show_wait(self);
    if (!halt)
        return fail_with(self, STATUS_INTERRUPTED, "interrupted");
    return halt->cause != CRTMCU_HALT_UNDEFINED_OPCODE ||
           fail_with(self, STATUS_FIRMWARE_FAILED, halt->message);
}

static bool report_with_limit(session *self, const crtmcu_halt *halt, int variant, int own)
{
    if (!report(self, halt, variant, own))
        return false;
    self->failure = STATUS_NOT_REACHED;
    return (halt && halt->cause != CRTMCU_HALT_LIMIT) ||
           FAIL(&self->error,
                "nothing stopped it in %s (--for gives more; `run TIME` only passes time)",
                format_time(self->time_limit).text);
}

bool do_move(session *self, char *text, int variant)
{
    long count = 0;
    if (!parse_count(text, &count, &self->error))
        return false;
    if ((variant & ~BACKWARDS) == CRTMCU_MOVE_FINISH)
        count += (long)self->frame;
    bool continues = (variant & ~BACKWARDS) == CRTMCU_MOVE_CONTINUE;
    const crtmcu_halt *halt = move_once(self, variant, from_now(self, self->time_limit));
    while (--count && halt &&
           halt->cause == (continues ? CRTMCU_HALT_BREAKPOINT : CRTMCU_HALT_DONE)) {
        delete_if_temporary(self, halt->breakpoint);
        halt = move_once(self, variant, from_now(self, self->time_limit));
    }
    return report_with_limit(self, halt, variant, 0);
}

static bool parse_time(session *self, const char *text, crtmcu_time *time)
{
    crtmcu_error error;
    return crtmcu_parse_time(self->machine, text, time, &error) ||
           FAIL(&self->error, "%s", error.message);
}

bool do_run(session *self, char *text, int variant)
{
    crtmcu_time duration = 0;
    variant = CRTMCU_MOVE_CONTINUE;
    if (!*text)
        return do_move(self, text, variant);
    return parse_time(self, text, &duration) &&
           report(self, move_once(self, variant, from_now(self, duration)), variant, 0);
}

bool do_until(session *self, char *text, int variant)
{
    uint16_t address = 0;
    char where[8];
    crtmcu_error error;
    if (!locate(self, text, &address))
        return false;
    snprintf(where, sizeof where, "$%04X", address);
    int own = crtmcu_debugger_break(self->debugger, where, NULL, &error);
    if (!own)
        return FAIL(&self->error, "%s", error.message);
    variant |= CRTMCU_MOVE_CONTINUE;
    const crtmcu_halt *halt = move_once(self, variant, from_now(self, self->time_limit));
    crtmcu_debugger_delete(self->debugger, own);
    return report_with_limit(self, halt, variant, own);
}

static bool parse_target(session *self, const char *text, crtmcu_time *target)
{
    const crtmcu_history *known = crtmcu_debugger_history(self->debugger);
    *target = *text == 's' ? known->begins : known->ends;
    if (strcmp(text, "start") == 0 || strcmp(text, "end") == 0)
        return true;
    if (!parse_time(self, text + (*text == '+' || *text == '-'), target))
        return false;
    if (*text == '+')
        *target = from_now(self, *target);
    if (*text == '-')
        *target = crtmcu_now(self->machine) - *target;
    return true;
}

bool do_goto(session *self, char *text, int variant)
{
    (void)variant;
    crtmcu_time target = 0;
    if (!parse_target(self, text, &target))
        return false;
    const crtmcu_halt *halt = NULL;
    self->moves++;
    do {
        crtmcu_time next = from_now(self, MOVE_SLICE);
        halt = take_stop_request()
                   ? NULL
                   : crtmcu_debugger_seek(self->debugger, next < target ? next : target);
    } while (halt && halt->cause == CRTMCU_HALT_DONE && crtmcu_now(self->machine) < target);
    return report(self, halt, CRTMCU_MOVE_INSTRUCTION, 0);
}
