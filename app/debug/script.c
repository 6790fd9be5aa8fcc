/* From lines to commands, and the commands that are mostly for scripts. */
#include "debug/commands.h"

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

/* A bare number is decimal, though it may have been copied from a listing that is in hex. */
static void warn_of_decimal(session *self, const command *found, const char *text)
{
    unsigned line = 0;
    bool takes_code = strstr(found->usage, "WHERE");
    if (takes_code ? crtmcu_source_at(self->machine, session_pc(self), &line) != NULL
                   : !strstr(found->usage, "PLACE") && found->run != do_watch)
        return;
    text += *text == '/' ? strcspn(text, spaces) : 0;
    text += strspn(text, " \t*");
    int digits = (int)strspn(text, "0123456789");
    const crtmcu_chip *chip = crtmcu_chip_of(self->machine);
    unsigned long address = strtoul(text, NULL, 10);
    if (digits < 2 || digits > 4 || !strchr(" ,@=", text[digits]) ||
        address - chip->ram_base < chip->ram_size || address - chip->rom_base < chip->rom_size)
        return;
    fprintf(
        self->out,
        "Warning: %.*s is decimal for $%04lX, which is outside ROM and RAM; in hex, write $%.*s.\n",
        digits, text, address, digits, text);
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
    warn_of_decimal(self, found, text);
    return found->run(self, text, found->variant);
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
