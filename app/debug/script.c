/* From lines to commands, and the commands that are mostly for scripts. */
#include "debug/commands.h"
#include "debug/locals.h"
#include "debug/typed_back.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { DEEPEST_SCRIPT = 8, MAX_REPEATS = 1000000000 };

static const char spaces[] = " \t\r\n";

char *take_word(char **text)
{
    char *word = *text;
    char *end = word + strcspn(word, spaces);
    *text = end + strspn(end, spaces);
    *end = '\0';
    return word;
}

bool parse_count(const char *text, long *count, app_error *error)
{
    char *end = NULL;
    *count = *text ? strtol(text, &end, 10) : 1;
    return !end || (!*end && *count >= 1 && *count <= MAX_REPEATS) ||
           FAIL(error, "\"%.40s\" is not a number from 1 to %d", text, MAX_REPEATS);
}

static bool run_command(session *self, const command *found, char *text, size_t size)
{
    char typed[LONGEST_LINE];
    typed_kind kind = strstr(found->usage, "WHERE") ? TYPED_CODE : TYPED_EXPRESSION;
    if (found->run != do_set && (strstr(found->usage, "PLACE") || found->run == do_watch))
        kind = TYPED_PLACE;
    bool takes_numbers = kind || strstr(found->usage, "EXPR") || strstr(found->usage, "BYTES") ||
                         found->run == do_condition || found->run == do_catch;
    fputs(session_enter_frame(self, self->frame).text, self->out);
    if (!takes_numbers)
        return found->run(self, text, found->variant);
    simplify_typed(self, kind, text, size);
    fputs(typed_warning(self, kind, text).text, self->out);
    snprintf(typed, sizeof typed, "%s", text);
    if (found->run(self, text, found->variant))
        return true;
    hint_at_hex(typed, &self->error);
    return false;
}

static bool dispatch(session *self, const char *line)
{
    char text[LONGEST_LINE];
    char name[32];
    line += strspn(line, spaces);
    if (!*line || *line == '#')
        return true;
    if (strlen(line) >= sizeof text)
        return FAIL(&self->error, "a line may have up to %d characters", LONGEST_LINE - 1);
    int length = (int)strcspn(line, " \t\r\n/");
    snprintf(name, sizeof name, "%.*s", length, line);
    snprintf(text, sizeof text, "%s", line + length + strspn(line + length, spaces));
    for (size_t end = strlen(text); end && strchr(spaces, text[end - 1]); end--)
        text[end - 1] = '\0';
    self->repeat[0] = '\0';
    const command *found = find_command(name, &self->error);
    if (!found)
        return false;
    if (!*text && *found->usage && *found->usage != '[')
        return FAIL(&self->error, "%s needs more: %s %s", found->name, found->name, found->usage);
    if (*text && !*found->usage)
        return FAIL(&self->error, "%s takes nothing more, not \"%.40s\"", found->name, text);
    if (found->run == do_move || found->run == do_run)
        snprintf(self->repeat, sizeof self->repeat, "%s", line);
    return run_command(self, found, text, sizeof text);
}

bool run_line(session *self, const char *line)
{
    self->failure = STATUS_BAD_INPUT;
    bool succeeded = dispatch(self, line);
    fflush(self->out);
    return succeeded;
}

static bool blame(session *self, const char *name, long number, const char *cause)
{
    return FAIL(&self->error, "%s:%ld: %s", name, number, cause);
}

bool run_script(session *self, FILE *stream, const char *name)
{
    char line[LONGEST_LINE];
    long number = 1;
    for (; !self->is_over && fgets(line, sizeof line, stream); number++) {
        self->failure = STATUS_BAD_INPUT;
        if (!strchr(line, '\n') && !feof(stream))
            return blame(self, name, number, "the line is too long, or is not text");
        if (!run_line(self, line))
            return blame(self, name, number, self->error.message);
        if (take_stop_request()) {
            self->failure = STATUS_INTERRUPTED;
            return blame(self, name, number, "interrupted");
        }
    }
    if (!ferror(stream))
        return true;
    self->failure = errno == EINTR ? STATUS_INTERRUPTED : STATUS_BAD_INPUT;
    return blame(self, name, number, errno == EINTR ? "interrupted" : strerror(errno));
}

bool do_source(session *self, char *text, int variant)
{
    (void)variant;
    if (self->script_depth == DEEPEST_SCRIPT)
        return FAIL(&self->error, "scripts may nest only %d deep", DEEPEST_SCRIPT);
    FILE *stream = fopen(text, "r");
    if (!stream)
        return FAIL(&self->error, "cannot open %s: %s", text, strerror(errno));
    self->script_depth++;
    bool succeeded = run_script(self, stream, text);
    self->script_depth--;
    self->repeat[0] = '\0';
    fclose(stream);
    return succeeded;
}

/* NOLINTBEGIN(readability-non-const-parameter): these are command_handlers */
bool do_echo(session *self, char *text, int variant)
{
    (void)variant;
    fprintf(self->out, "%s\n", text);
    return true;
}

bool do_save(session *self, char *text, int variant)
{
    (void)variant;
    const options *given = self->given;
    bool clashes = given->image && same_file(text, given->image);
    for (size_t i = 0; i < given->count; i++) {
        given_option each = given->given[i];
        clashes |= each.id != OPTION_SAVE && each.id != OPTION_LOAD &&
                   option_is_path(each.id, each.value) && same_file(text, each.value);
    }
    if (clashes)
        return FAIL(&self->error, "that would overwrite %s, a file of this run", text);
    return session_save(self, text);
}

bool do_quit(session *self, char *text, int variant)
{
    (void)text;
    (void)variant;
    self->is_over = true;
    return true;
}
/* NOLINTEND(readability-non-const-parameter) */
