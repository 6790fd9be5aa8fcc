/* Moves, and the stops that end them. */
#include "dap/adapter.h"

#include <string.h>

static bool begin(adapter *self, crtmcu_move move, bool backwards)
{
    self->is_moving = self->move_begins = true;
    self->move = move;
    self->backwards = backwards;
    return true;
}

static bool by_instruction(const json_t *arguments)
{
    return strcmp(text_argument(arguments, "granularity"), "instruction") == 0;
}

bool on_continue(adapter *self, const json_t *arguments, json_t *body)
{
    (void)arguments;
    json_object_set_new(body, "allThreadsContinued", json_true());
    return begin(self, CRTMCU_MOVE_CONTINUE, false);
}

bool on_reverse_continue(adapter *self, const json_t *arguments, json_t *body)
{
    (void)arguments;
    (void)body;
    return begin(self, CRTMCU_MOVE_CONTINUE, true);
}

bool on_next(adapter *self, const json_t *arguments, json_t *body)
{
    (void)body;
    return begin(self, by_instruction(arguments) ? CRTMCU_MOVE_NEXT_INSTRUCTION : CRTMCU_MOVE_NEXT,
                 false);
}

bool on_step_in(adapter *self, const json_t *arguments, json_t *body)
{
    (void)body;
    return begin(self, by_instruction(arguments) ? CRTMCU_MOVE_INSTRUCTION : CRTMCU_MOVE_STEP,
                 false);
}

bool on_step_back(adapter *self, const json_t *arguments, json_t *body)
{
    (void)body;
    return begin(self, by_instruction(arguments) ? CRTMCU_MOVE_INSTRUCTION : CRTMCU_MOVE_NEXT,
                 true);
}

bool on_step_out(adapter *self, const json_t *arguments, json_t *body)
{
    (void)arguments;
    (void)body;
    return begin(self, CRTMCU_MOVE_FINISH, false);
}

static json_t *stop_for(adapter *self, const char *reason)
{
    self->is_moving = false;
    self->session->frame = self->console_frame = 0;
    return json_pack("{ss si sb}", "reason", reason, "threadId", THREAD_ID, "allThreadsStopped",
                     true);
}

void post_stop(adapter *self, const char *reason)
{
    post_event(self, "stopped", stop_for(self, reason));
}

bool on_pause(adapter *self, const json_t *arguments, json_t *body)
{
    (void)arguments;
    (void)body;
    post_stop(self, "pause");
    return true;
}

static const char *reason_for(const adapter *self, const crtmcu_halt *halt)
{
    if (halt->cause == CRTMCU_HALT_HISTORY_BEGINS)
        return "entry";
    if (halt->cause == CRTMCU_HALT_UNDEFINED_OPCODE)
        return "exception";
    if (halt->cause != CRTMCU_HALT_BREAKPOINT)
        return "step";
    crtmcu_trigger trigger = breakpoint_numbered(self->session, halt->breakpoint)->trigger;
    if (trigger != CRTMCU_ON_EXECUTE)
        return trigger <= CRTMCU_ON_PIN ? "data breakpoint" : "exception";
    int group = group_of(self, halt->breakpoint);
    if (group == GROUP_FUNCTIONS)
        return "function breakpoint";
    return group == GROUP_INSTRUCTIONS ? "instruction breakpoint" : "breakpoint";
}

void move_a_slice(adapter *self)
{
    const crtmcu_halt *halt = session_move(self->session, self->move, self->backwards,
                                           self->move_begins, CRTMCU_TIME_MAX);
    self->move_begins = false;
    if (halt->cause == CRTMCU_HALT_LIMIT && crtmcu_now(self->session->machine) < CRTMCU_TIME_MAX)
        return;
    const char *reason = reason_for(self, halt);
    json_t *stop = stop_for(self, reason);
    snprintf(self->exception, sizeof self->exception, "%s", halt->message);
    if (*halt->message && strcmp(reason, "breakpoint") != 0) {
        json_object_set_new(stop, "text", text_json(halt->message));
        post_output(self, halt->message);
    }
    if (halt->breakpoint)
        json_object_set_new(stop, "hitBreakpointIds", json_pack("[i]", halt->breakpoint));
    delete_if_temporary(self->session, halt->breakpoint);
    post_event(self, "stopped", stop);
}

bool on_exception_info(adapter *self, const json_t *arguments, json_t *body)
{
    (void)arguments;
    json_object_set_new(body, "exceptionId", json_string("crtmcu"));
    json_object_set_new(body, "description", text_json(self->exception));
    json_object_set_new(body, "breakMode", json_string("always"));
    return true;
}
