#include "debug/terminal.h"

#include "debug/commands.h"
#include "debug/completion.h"

#include <dlfcn.h>
#include <editline/readline.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { KEPT_LINES = 1000 };

static const char prompt[] = "(crtmcu) ";

/* Loaded only here, as linking it would slow every start of the command. */
static struct {
    __typeof__(readline) *read;
    __typeof__(add_history) *remember;
    __typeof__(stifle_history) *limit;
    __typeof__(read_history) *load;
    __typeof__(write_history) *store;
    __typeof__(rl_completion_matches) *matches;
    rl_completion_func_t **completer;
    int *completion_is_over;
    char **line;
    const char **word_breaks;
    const char **name;
} edit;

static const struct {
    const char *name;
    void *pointer;
} imports[] = {
    {"readline", &edit.read},
    {"add_history", &edit.remember},
    {"stifle_history", &edit.limit},
    {"read_history", &edit.load},
    {"write_history", &edit.store},
    {"rl_completion_matches", &edit.matches},
    {"rl_attempted_completion_function", &edit.completer},
    {"rl_attempted_completion_over", &edit.completion_is_over},
    {"rl_line_buffer", &edit.line},
    {"rl_basic_word_break_characters", &edit.word_breaks},
    {"rl_readline_name", &edit.name},
};

/* libedit's callbacks take no pointer of ours. */
static session *completed_session;
static completions offered;

static char *next_offer(const char *word, int state)
{
    (void)word;
    (void)state;
    return offered.count ? offered.words[--offered.count] : NULL;
}

static char **complete(const char *word, int start, int end)
{
    (void)end;
    char before[LONGEST_LINE];
    snprintf(before, sizeof before, "%.*s", start, *edit.line);
    *edit.completion_is_over = find_completions(completed_session, before, word, &offered);
    return edit.matches(word, next_offer);
}

static bool load_libedit(void)
{
    void *library = dlopen("libedit.so.2", RTLD_LAZY | RTLD_LOCAL);
    library = library ? library : dlopen("libedit.so.0", RTLD_LAZY | RTLD_LOCAL);
    for (size_t i = 0; i < sizeof imports / sizeof imports[0]; i++) {
        void *found = library ? dlsym(library, imports[i].name) : NULL;
        if (!found)
            return REPORT_ERROR(
                "there is no history or completion without libedit (on Debian, install "
                "libedit2)");
        memcpy(imports[i].pointer, &found, sizeof found);
    }
    setlocale(LC_CTYPE, "");
    *edit.name = "crtmcu";
    *edit.completer = complete;
    *edit.word_breaks = WORD_BREAKS;
    return true;
}

/* Empty if there is no home. It makes the folders. */
static void find_history_file(char path[FILENAME_MAX])
{
    const char *state = getenv("XDG_STATE_HOME");
    const char *home = getenv("HOME");
    path[0] = '\0';
    if (state && *state == '/')
        snprintf(path, FILENAME_MAX, "%s/crtmcu/history", state);
    else if (home && *home == '/')
        snprintf(path, FILENAME_MAX, "%s/.local/state/crtmcu/history", home);
    for (char *slash = path; *path && (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(path, S_IRWXU);
        *slash = '/';
    }
}

static char *read_plainly(const char *shown)
{
    char line[LONGEST_LINE];
    fputs(shown, stdout);
    fflush(stdout);
    clearerr(stdin);
    if (!fgets(line, sizeof line, stdin))
        return NULL;
    return strndup(line, strcspn(line, "\n"));
}

static void obey(session *self, const char *line)
{
    char repeated[LONGEST_LINE];
    if (!line[strspn(line, " \t")])
        line = memcpy(repeated, self->repeat, sizeof repeated);
    if (!run_line(self, line))
        print_error("%s", self->error.message);
}

void converse(session *self)
{
    char path[FILENAME_MAX] = "";
    bool edits = load_libedit();
    completed_session = self;
    if (edits) {
        find_history_file(path);
        edit.limit(KEPT_LINES);
        edit.load(path);
    }
    while (!self->is_over && !was_terminated()) {
        char *line = edits ? edit.read(prompt) : read_plainly(prompt);
        bool was_cancelled = take_stop_request();
        if (!line) {
            putchar('\n');
            self->is_over = !was_cancelled;
            continue;
        }
        if (edits && *line)
            edit.remember(line);
        obey(self, line);
        free(line);
    }
    if (edits && *path)
        edit.store(path);
}
