/* The beginning and the end of a session. */
#include "dap/adapter.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

bool on_initialize(adapter *self, const json_t *arguments, json_t *body)
{
    static const char *const abilities[] = {
        "supportsConfigurationDoneRequest",
        "supportsStepBack",
        "supportsSteppingGranularity",
        "supportsFunctionBreakpoints",
        "supportsInstructionBreakpoints",
        "supportsDataBreakpoints",
        "supportsConditionalBreakpoints",
        "supportsLogPoints",
        "supportsExceptionFilterOptions",
        "supportsExceptionInfoRequest",
        "supportsEvaluateForHovers",
        "supportsCompletionsRequest",
        "supportsSetVariable",
        "supportsSetExpression",
        "supportsReadMemoryRequest",
        "supportsWriteMemoryRequest",
        "supportsDisassembleRequest",
        "supportsLoadedSourcesRequest",
        "supportsTerminateRequest",
    };
    for (size_t i = 0; i < sizeof abilities / sizeof abilities[0]; i++)
        json_object_set_new(body, abilities[i], json_true());
    json_object_set_new(body, "exceptionBreakpointFilters", exception_filters());
    self->first_line = !json_is_false(json_object_get(arguments, "linesStartAt1"));
    self->first_column = !json_is_false(json_object_get(arguments, "columnsStartAt1"));
    return true;
}

static bool add_option(json_t *words, const json_t *arguments, const char *name, const char *option,
                       app_error *error)
{
    json_t *value = json_object_get(arguments, name);
    if (value && !json_is_string(value))
        return FAIL(error, "\"%s\" must be a string", name);
    if (json_string_length(value)) {
        json_array_append_new(words, json_string(option));
        json_array_append(words, value);
    }
    return true;
}

/* An empty Lua table comes as an object. */
static bool format_command_line(json_t *words, const json_t *arguments, app_error *error)
{
    json_t *more = json_object_get(arguments, "args");
    bool is_list =
        json_is_array(more) || !more || (json_is_object(more) && !json_object_size(more));
    for (size_t i = 0; i < json_array_size(more); i++)
        is_list &= json_is_string(json_array_get(more, i));
    if (!is_list)
        return FAIL(error,
                    "\"args\" must be a list of strings, such as [\"--video\", \"640x480@60\"]");
    if (!add_option(words, arguments, "chip", "--chip", error))
        return false;
    json_array_extend(words, more);
    return add_option(words, arguments, "program", "--", error);
}

static bool parse_options(adapter *self)
{
    size_t count = json_array_size(self->words);
    char **argv = calloc(count + 1, sizeof *argv);
    if (!argv)
        return FAIL(&self->error, "out of memory");
    for (size_t i = 0; i < count; i++)
        argv[i] = (char *)json_string_value(json_array_get(self->words, i));
    optind = 1;
    bool parsed = options_parse(&self->given, FOR_RUN | FOR_DEBUG, (int)count, argv, &self->error);
    free(argv);
    if (parsed &&
        (option_value(&self->given, OPTION_JSON) || option_value(&self->given, OPTION_HELP)))
        return FAIL(&self->error, "--json and --help have no meaning in an editor");
    return parsed;
}

exit_status end_session(adapter *self)
{
    exit_status status = STATUS_SUCCESS;
    free_sources(self);
    free_listings(self);
    free_log_messages(self);
    if (self->session)
        status = session_close(self->session, status, &self->error);
    options_free(&self->given);
    json_decref(self->words);
    self->session = NULL;
    self->given = (options){0};
    self->words = NULL;
    self->owned_count = 0;
    self->is_moving = false;
    return status;
}

static bool run_command_files(adapter *self)
{
    size_t cursor = 0;
    for (const char *path; (path = option_next(&self->given, OPTION_COMMANDS, &cursor));) {
        char line[LONGEST_LINE + 1];
        snprintf(line, sizeof line, "source %s", path);
        if (!run_in_console(self, line))
            return false;
    }
    return true;
}

static void post_warning(void *user, const char *text)
{
    post_output(user, text);
}

static void open_session(adapter *self)
{
    self->given.warn = post_warning;
    self->given.warn_user = self;
    self->session = session_open(&self->given, SCRIPT_TIME_LIMIT, &self->error);
}

bool on_launch(adapter *self, const json_t *arguments, json_t *body)
{
    (void)body;
    const char *folder = text_argument(arguments, "cwd");
    if (self->session)
        return FAIL(&self->error, "a machine has been launched already");
    if (*folder && chdir(folder) != 0)
        return FAIL(&self->error, "cannot enter %s: %s", folder, strerror(errno));
    self->words = json_pack("[s]", "debug");
    if (format_command_line(self->words, arguments, &self->error) && parse_options(self))
        open_session(self);
    if (!self->session || !list_sources(self) || !run_command_files(self)) {
        if (self->session)
            session_close(self->session, STATUS_BAD_INPUT, NULL);
        self->session = NULL;
        end_session(self);
        return false;
    }
    self->stops_on_entry = json_is_true(json_object_get(arguments, "stopOnEntry"));
    post_event(self, "initialized", NULL);
    return true;
}

/* Before the reset sequence there is no place to show. */
bool on_configuration_done(adapter *self, const json_t *arguments, json_t *body)
{
    if (!self->stops_on_entry)
        return on_continue(self, arguments, body);
    if (!crtmcu_cycles(self->session->machine) && crtmcu_cpu_pending(self->session->machine))
        session_move(self->session, CRTMCU_MOVE_INSTRUCTION, false, true, CRTMCU_TIME_MAX);
    post_stop(self, "entry");
    return true;
}

bool on_terminate(adapter *self, const json_t *arguments, json_t *body)
{
    (void)arguments;
    (void)body;
    if (!self->session)
        return true;
    exit_status status = end_session(self);
    post_event(self, "exited", json_pack("{si}", "exitCode", (int)status));
    post_event(self, "terminated", NULL);
    return status != STATUS_BAD_INPUT;
}

bool on_disconnect(adapter *self, const json_t *arguments, json_t *body)
{
    self->is_over = true;
    return on_terminate(self, arguments, body);
}
