/* Expressions; and in the editor's console, all the commands of `crtmcu debug` too. */
#include "dap/adapter.h"
#include "debug/completion.h"

#include <stdlib.h>
#include <string.h>

bool run_in_console(adapter *self, const char *line)
{
    session *inner = self->session;
    char *text = NULL;
    size_t size = 0;
    inner->out = open_memstream(&text, &size);
    if (!inner->out)
        return FAIL(&self->error, "out of memory");
    bool succeeded = run_line(inner, line);
    fclose(inner->out);
    /* An editor shows the error first, and may run what follows into its line. */
    if (!succeeded && strncmp(text, "Warning: ", 9) == 0 && strchr(text, '\n') == text + size - 1) {
        set_error(&self->error, "%s%s", text, inner->error.message);
        free(text);
        return false;
    }
    if (size)
        post_event(
            self, "output",
            json_pack("{ss so}", "category", "console", "output", lenient_string(text, size)));
    free(text);
    return succeeded || FAIL(&self->error, "%s", inner->error.message);
}

static bool is_command(const char *line)
{
    char name[32];
    line += strspn(line, " ");
    snprintf(name, sizeof name, "%.*s", (int)strcspn(line, " /"), line);
    return find_command(name, NULL);
}

/* These win over a register or a variable of their name, which `print` still shows. */
static bool is_move_or_backtrace(const char *word)
{
    const command *found = find_command(word, NULL);
    return found && (found->run == do_move || found->run == do_backtrace) &&
           (strcmp(found->name, word) == 0 || strlen(word) <= 2);
}

/* A stop makes the editor look again at all that the command may have changed. */
static bool obey(adapter *self, const char *line, json_t *body)
{
    crtmcu_debugger *debugger = self->session->debugger;
    crtmcu_history before = *crtmcu_debugger_history(debugger);
    int64_t moves = self->session->moves;
    bool succeeded = run_in_console(self, line);
    bool changed = crtmcu_debugger_history(debugger)->changes != before.changes;
    if (self->session->is_over)
        on_terminate(self, NULL, body);
    else if (self->session->moves != moves || (changed && (!self->is_moving || self->backwards)))
        post_stop(self, "goto");
    json_object_set_new(body, "result", json_string(""));
    json_object_set_new(body, "variablesReference", json_integer(0));
    return succeeded;
}

/* "p *p" and "x -1" are commands, but "x * 2" is a product. */
static bool has_unary_argument(const char *line)
{
    const char *rest = line + strcspn(line, " ");
    rest += strspn(rest, " ");
    return *rest && strchr("*&-%<", *rest) && !strchr(" =&<", rest[1]);
}

/* The editor's own way to continue can be paused, and has no time limit. */
static bool resume(adapter *self, const command *found, json_t *body)
{
    json_t *unused = json_object();
    (found->variant & BACKWARDS ? on_reverse_continue : on_continue)(self, NULL, unused);
    json_decref(unused);
    post_event(self, "continued",
               json_pack("{si sb}", "threadId", THREAD_ID, "allThreadsContinued", true));
    json_object_set_new(body, "result", json_string(""));
    json_object_set_new(body, "variablesReference", json_integer(0));
    return true;
}

/* `up` and `frame` hold until the editor chooses another frame. */
static void enter_console_frame(adapter *self, size_t frame)
{
    if (frame != self->console_frame)
        self->session->frame = self->console_frame = frame;
    session_enter_frame(self->session, self->session->frame);
}

/* So `x` is the register, and `x ticks` the command. */
bool on_evaluate(adapter *self, const json_t *arguments, json_t *body)
{
    char text[LONGEST_LINE + 1];
    const char *line = text_argument(arguments, "expression");
    snprintf(text, sizeof text, "%s", line + strspn(line, " "));
    for (size_t end = strlen(text); end && strchr(" \t\r\n", text[end - 1]); end--)
        text[end - 1] = '\0';
    bool is_typed = strcmp(text_argument(arguments, "context"), "repl") == 0;
    const command *bare = is_typed ? find_command(text, NULL) : NULL;
    if (is_typed)
        enter_console_frame(self, frame_meant(arguments));
    if (bare && is_move_or_backtrace(text) && bare->run == do_move &&
        (bare->variant & ~BACKWARDS) == CRTMCU_MOVE_CONTINUE)
        return resume(self, bare, body);
    if (is_typed && (is_move_or_backtrace(text) || (is_command(text) && has_unary_argument(text))))
        return obey(self, line, body);
    simplify_typed(self->session, TYPED_EXPRESSION, text, sizeof text);
    const crtmcu_value *value = evaluate(self->session, text);
    if (value) {
        add_value(self, body, "result", value);
        if (is_typed)
            post_text(self, typed_warning(self->session, TYPED_EXPRESSION, text).text);
        return true;
    }
    if (is_typed && is_command(text))
        return obey(self, line, body);
    self->error = self->session->error;
    hint_at_hex(text, &self->error);
    return false;
}

bool on_completions(adapter *self, const json_t *arguments, json_t *body)
{
    static completions found;
    char line[LONGEST_LINE];
    char word[LONGEST_LINE];
    json_int_t column = number_argument(arguments, "column") - self->first_column;
    snprintf(line, sizeof line, "%.*s", column > 0 ? (int)column : 0,
             text_argument(arguments, "text"));
    size_t start = strlen(line);
    while (start && !strchr(WORD_BREAKS, line[start - 1]))
        start--;
    snprintf(word, sizeof word, "%s", line + start);
    line[start] = '\0';
    json_t *list = json_array();
    for (int pass = 0; pass < (start ? 1 : 2); pass++) {
        find_completions(self->session, pass ? "print " : line, word, &found);
        for (size_t i = 0; i < found.count; i++) {
            json_array_append_new(list, json_pack("{so sI}", "label", text_json(found.words[i]),
                                                  "length", (json_int_t)strlen(word)));
            free(found.words[i]);
        }
    }
    json_object_set_new(body, "targets", list);
    return true;
}
