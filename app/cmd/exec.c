/* crtmcu exec */
#include "cmd/commands.h"
#include "exec/launcher.h"
#include "live/arguments.h"
#include "live/monitor.h"

#include <unistd.h>

enum { TICK_MS = 5 };

typedef struct execution {
    exec_arguments arguments;
    monitor monitors[MAX_MONITORS];
    size_t opened; /* how many of them need freeing */
    output_file log;
    launcher launcher;
} execution;

static void print_help(void)
{
    puts("Usage: crtmcu exec [IMAGE] [OPTION...] [--and [IMAGE] [OPTION...]]... -- COMMAND...\n\n"
         "Runs COMMAND with a monitor as /dev/i2c-$CRTMCU_BUS. It needs no root. A monitor takes\n"
         "the options of `crtmcu run --help`, except --for, --until and --json. Without an\n"
         "image, --chip is " DEFAULT_CHIP " by default.\n\n"
         "  --and                  Begin another monitor's options. $CRTMCU_BUSES lists all.\n"
         "  --strict               Fail on a client's mistake or a finding in the firmware.");
    options_print_help(FOR_EXEC);
    puts("\nExit status: COMMAND's; 126 or 127 if it cannot start; 128 plus a signal that ends "
         "it;\n2 bad usage or input. Success becomes 1 after an undefined opcode, or by "
         "--strict.\n\n"
         "Examples:\n"
         "  crtmcu exec --video 1024x768@85 --log - -- ddcutil getvcp 10\n"
         "  crtmcu exec --chip nt6862 --and --chip wt6016 -- ddcutil detect");
}

static bool open_monitors(execution *self, app_error *error)
{
    const exec_arguments *arguments = &self->arguments;
    if (arguments->log && !output_open(&self->log, arguments->log, error))
        return false;
    while (self->opened < arguments->count) {
        size_t i = self->opened++;
        if (!monitor_open(&self->monitors[i], &arguments->monitors[i], self->launcher.buses[i],
                          &self->log, error) ||
            !monitor_boot(&self->monitors[i]))
            return false;
    }
    return true;
}

/* False if COMMAND was not started. */
static bool serve(execution *self, int *status)
{
    bool ready = launcher_start(&self->launcher, self->monitors);
    while (ready && !subreaper_wait(&self->launcher.subreaper, TICK_MS, status))
        for (size_t i = 0; i < self->opened; i++)
            monitor_keep_pace(&self->monitors[i]);
    launcher_stop(&self->launcher, self->monitors);
    return ready;
}

static int execute(execution *self, app_error *error)
{
    size_t count = self->arguments.count;
    if (!launcher_open(&self->launcher, self->arguments.command, count))
        return STATUS_BAD_INPUT;
    /* Standard output is now COMMAND's alone, and `--log -` goes to standard error. */
    dup2(STDERR_FILENO, STDOUT_FILENO);
    setvbuf(stdout, NULL, _IOLBF, 0);
    int status = STATUS_BAD_INPUT;
    if (open_monitors(self, error) && serve(self, &status))
        status = monitors_finish(self->monitors, count, self->arguments.strict, status);
    launcher_close(&self->launcher);
    for (size_t i = 0; i < self->opened; i++)
        monitor_free(&self->monitors[i]);
    output_discard(&self->log);
    return status;
}

exit_status exec_command(int argc, char **argv, app_error *error)
{
    execution self = {0};
    int status = STATUS_BAD_INPUT;
    bool parsed = exec_arguments_parse(&self.arguments, argc, argv, error);
    if (parsed && self.arguments.help) {
        print_help();
        status = STATUS_SUCCESS;
    } else if (parsed) {
        status = execute(&self, error);
    }
    exec_arguments_free(&self.arguments);
    return (exit_status)status;
}
