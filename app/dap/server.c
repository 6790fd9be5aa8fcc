/* Requests in; responses and events out. */
#include "dap/adapter.h"
#include "dap/message.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { INPUT_ROOM = DAP_LONGEST_HEADER + DAP_LONGEST_BODY };

static const struct {
    const char *name;
    request_handler *handle;
} requests[] = {
    {"initialize", on_initialize},
    {"launch", on_launch},
    {"terminate", on_terminate},
    {"disconnect", on_disconnect},
    {"threads", on_threads},
    /* The rest need a launch. */
    {"configurationDone", on_configuration_done},
    {"continue", on_continue},
    {"next", on_next},
    {"stepIn", on_step_in},
    {"stepOut", on_step_out},
    {"stepBack", on_step_back},
    {"reverseContinue", on_reverse_continue},
    {"pause", on_pause},
    {"exceptionInfo", on_exception_info},
    {"source", on_source},
    {"loadedSources", on_loaded_sources},
    {"stackTrace", on_stack_trace},
    {"setBreakpoints", on_set_breakpoints},
    {"setFunctionBreakpoints", on_set_function_breakpoints},
    {"setInstructionBreakpoints", on_set_instruction_breakpoints},
    {"setDataBreakpoints", on_set_data_breakpoints},
    {"setExceptionBreakpoints", on_set_exception_breakpoints},
    {"dataBreakpointInfo", on_data_breakpoint_info},
    {"scopes", on_scopes},
    {"variables", on_variables},
    {"setVariable", on_set_variable},
    {"setExpression", on_set_expression},
    {"evaluate", on_evaluate},
    {"completions", on_completions},
    {"readMemory", on_read_memory},
    {"writeMemory", on_write_memory},
    {"disassemble", on_disassemble},
};

enum { REQUEST_COUNT = sizeof requests / sizeof requests[0], FIRST_TO_NEED_LAUNCH = 5 };

static void send_message(adapter *self, json_t *message)
{
    json_object_set_new(message, "seq", json_integer(++self->last_seq));
    char *text = json_dumps(message, JSON_COMPACT);
    if (text)
        fprintf(self->out, "Content-Length: %zu\r\n\r\n%s", strlen(text), text);
    self->is_over |= !text || fflush(self->out) != 0;
    free(text);
}

void post_event(adapter *self, const char *name, json_t *body)
{
    json_array_append_new(self->events,
                          json_pack("{ss ss so*}", "type", "event", "event", name, "body", body));
}

void post_output(adapter *self, const char *text)
{
    char line[sizeof(app_error) + 1];
    snprintf(line, sizeof line, "%s\n", text);
    post_event(self, "output",
               json_pack("{ss so}", "category", "console", "output", text_json(line)));
}

void post_text(adapter *self, const char *lines)
{
    if (*lines)
        post_event(self, "output",
                   json_pack("{ss so}", "category", "console", "output", text_json(lines)));
}

static void send_events(adapter *self)
{
    for (size_t i = 0; i < json_array_size(self->events); i++)
        send_message(self, json_array_get(self->events, i));
    json_array_clear(self->events);
}

static bool dispatch(adapter *self, const char *name, const json_t *arguments, json_t *body)
{
    for (size_t i = 0; i < REQUEST_COUNT; i++) {
        if (strcmp(requests[i].name, name) != 0)
            continue;
        if (i >= FIRST_TO_NEED_LAUNCH && !self->session)
            return FAIL(&self->error, "%s needs a launch first", name);
        if (i >= FIRST_TO_NEED_LAUNCH)
            post_text(self, session_enter_frame(self->session, frame_meant(arguments)).text);
        return requests[i].handle(self, arguments, body);
    }
    return FAIL(&self->error, "crtmcu does not take the request \"%.40s\"", name);
}

static void answer(adapter *self, const json_t *request)
{
    const char *name = text_argument(request, "command");
    json_t *body = json_object();
    bool succeeded = dispatch(self, name, json_object_get(request, "arguments"), body);
    json_t *response = json_pack("{ss sI ss sb sO}", "type", "response", "request_seq",
                                 number_argument(request, "seq"), "command", name, "success",
                                 succeeded, "body", body);
    if (!succeeded) {
        json_object_clear(body);
        json_object_set_new(response, "message", text_json(self->error.message));
    }
    send_message(self, response);
    json_decref(response);
    json_decref(body);
    send_events(self);
}

/* Answers all whole messages, and leaves the rest at the start. False if the stream is broken. */
static bool answer_all(adapter *self, char *bytes, size_t *size)
{
    size_t used = 0;
    while (!self->is_over) {
        dap_message message = dap_parse(bytes + used, *size - used);
        if (message.verdict == DAP_INCOMPLETE)
            break;
        if (message.verdict == DAP_BROKEN)
            return FAIL(&self->error, "%s", message.cause);
        if (message.request)
            answer(self, message.request);
        else
            post_output(self, message.cause);
        json_decref(message.request);
        send_events(self);
        used += message.size;
    }
    *size -= used;
    memmove(bytes, bytes + used, *size);
    return true;
}

static bool serve(adapter *self, int input, char *bytes)
{
    size_t size = 0;
    while (!self->is_over && !take_stop_request()) {
        if (self->is_moving) {
            move_a_slice(self);
            send_events(self);
        }
        struct pollfd waiting = {.fd = input, .events = POLLIN};
        if (poll(&waiting, 1, self->is_moving ? 0 : -1) <= 0)
            continue;
        ssize_t got = read(input, bytes + size, INPUT_ROOM - size);
        if (got < 0 && errno != EINTR && errno != EAGAIN)
            return FAIL(&self->error, "cannot read a request: %s", strerror(errno));
        if (got == 0)
            return !size || FAIL(&self->error, "the input ends within a message");
        size += got > 0 ? (size_t)got : 0;
        if (!answer_all(self, bytes, &size))
            return false;
    }
    return true;
}

exit_status serve_requests(int input, FILE *out, app_error *error)
{
    adapter self = {.out = out, .events = json_array(), .first_line = 1, .first_column = 1};
    char *bytes = malloc(INPUT_ROOM);
    bool served =
        bytes && self.events ? serve(&self, input, bytes) : FAIL(&self.error, "out of memory");
    gather_error(error, served, &self.error);
    exit_status status = end_session(&self);
    gather_error(error, status == STATUS_SUCCESS, &self.error);
    json_decref(self.events);
    free(bytes);
    return served ? status : STATUS_BAD_INPUT;
}
