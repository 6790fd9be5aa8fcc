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

/* So `x` is the register, and `x ticks` the command. */
bool on_evaluate(adapter *self, const json_t *arguments, json_t *body)
{
    const char *text = text_argument(arguments, "expression");
    bool is_typed = strcmp(text_argument(arguments, "context"), "repl") == 0;
    if (is_typed && is_move_or_backtrace(text))
        return obey(self, text, body);
    crtmcu_error error;
    const crtmcu_value *value = crtmcu_debugger_evaluate(self->session->debugger, text, &error);
    if (value) {
        add_value(self, body, "result", value);
        return true;
    }
    if (is_typed && is_command(text))
        return obey(self, text, body);
    return FAIL(&self->error, "%s", error.message);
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
