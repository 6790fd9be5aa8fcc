/* crtmcu debug */
#include "cmd/commands.h"
#include "debug/commands.h"
#include "debug/terminal.h"
#include "setup/snapshot.h"

#include <unistd.h>

static void print_help(void)
{
    puts("Usage: crtmcu debug [IMAGE] --chip NAME [OPTION...]\n\n"
         "Debugs firmware forwards and backwards, with commands like gdb's; `help` lists them.\n"
         "They come from each --commands file, and then from standard input.\n");
    options_print_help(FOR_RUN | FOR_DEBUG);
    puts("\nHere --for is the longest that one command runs: by default 60s, or no limit on a\n"
         "terminal. --until runs to there first. Traces and other files are written at the end,\n"
         "for the history that led to where the machine then stands. --drive is refused.\n\n"
         "Exit status, unless on a terminal: 0 success; 1 a failed `assert` or an undefined\n"
         "opcode; 2 bad usage, input or command; 3 nothing stopped a move in time.\n\n"
         "Examples:\n"
         "  crtmcu debug --chip nt68f62 --video 1024x768@85 --until main\n"
         "  printf 'run 1s\\nwho DACH0\\n' | crtmcu debug --chip nt68f62");
}

static bool run_first_commands(session *self)
{
    if (option_value(self->given, OPTION_UNTIL) && !run_line(self, "continue"))
        return false;
    size_t cursor = 0;
    for (const char *path;
         !self->is_over && (path = option_next(self->given, OPTION_COMMANDS, &cursor));) {
        char line[LONGEST_LINE + 1];
        snprintf(line, sizeof line, "source %s", path);
        if (!run_line(self, line))
            return false;
    }
    return true;
}

static exit_status debug(const options *given, app_error *error)
{
    bool on_terminal = isatty(STDIN_FILENO);
    session *self = session_open(given, on_terminal ? CRTMCU_TIME_MAX : SCRIPT_TIME_LIMIT, error);
    if (!self)
        return STATUS_BAD_INPUT;
    catch_stop_signals();
    const char *firmware = firmware_name(self->machine);
    if (on_terminal)
        printf("The %s, with %s. `help` lists the commands, and Ctrl-C stops a run.\n",
               crtmcu_chip_of(self->machine)->title,
               firmware ? firmware : "the reference firmware");
    bool succeeded = run_first_commands(self) && (on_terminal || run_script(self, stdin, "stdin"));
    if (!succeeded)
        print_error("%s", self->error.message);
    if (on_terminal && !self->is_over)
        converse(self);
    exit_status status = succeeded || on_terminal ? STATUS_SUCCESS : self->failure;
    return session_close(self, was_terminated() ? STATUS_INTERRUPTED : status, error);
}

exit_status debug_command(int argc, char **argv, app_error *error)
{
    options given;
    exit_status status = STATUS_BAD_INPUT;
    bool parsed = options_parse(&given, FOR_RUN | FOR_DEBUG, argc, argv, error);
    if (parsed && option_value(&given, OPTION_HELP)) {
        print_help();
        status = STATUS_SUCCESS;
    } else if (parsed) {
        status = debug(&given, error);
    }
    options_free(&given);
    return status;
}
