/* crtmcu serve */
#include "cmd/commands.h"
#include "exec/launcher.h"
#include "web/arguments.h"
#include "web/routes.h"
#include "web/workbench.h"

#include <unistd.h>

enum { TICK_MS = 10 };

typedef struct service {
    serve_arguments arguments;
    workbench *bench;
    http_server server;
    sigset_t signals;
    output_file log;
    launcher launcher; /* is zeroed if there is no COMMAND */
} service;

static void print_help(void)
{
    puts("Usage: crtmcu serve [IMAGE] [OPTION...] [-- COMMAND...]\n\n"
         "Runs a monitor in real time until Ctrl-C, and prints the address of its workbench.\n"
         "COMMAND gets the monitor as /dev/i2c-$CRTMCU_BUS, as with `crtmcu exec`.\n\n"
         "It takes the options of `crtmcu run --help`, except --for, --json, --drive and the\n"
         "traces. --until sets a breakpoint. --video is " DEFAULT_VIDEO " by default, and without\n"
         "an image, --chip is " DEFAULT_CHIP ".\n");
    options_print_help(FOR_SERVE | FOR_EXEC);
    puts("\nExit status: as for exec.\n\n"
         "Examples:\n"
         "  crtmcu serve fw.bin --chip wt6016 --board monitor\n"
         "  crtmcu serve -- bash      # and in that shell: ddcutil setvcp 10 20");
}

static void tick(service *self)
{
    http_serve(&self->server, TICK_MS);
    workbench_tick(self->bench);
}

static void serve_until_stopped(service *self)
{
    for (int number = -1; number < 0 || number == SIGCHLD;) {
        tick(self);
        number = sigtimedwait(&self->signals, NULL, &(struct timespec){0});
    }
}

/* False if COMMAND was not started. */
static bool serve_with_command(service *self, int *status)
{
    workbench *bench = self->bench;
    const char *name = self->arguments.command[0];
    /* Standard output is now COMMAND's alone, and `--log -` goes to standard error. */
    dup2(STDERR_FILENO, STDOUT_FILENO);
    bool ready = monitor_boot(&bench->monitor) && launcher_start(&self->launcher, &bench->monitor);
    if (ready) {
        snprintf(bench->client, sizeof bench->client, "%.40s has /dev/i2c-%u", name,
                 self->launcher.buses[0]);
        while (!subreaper_wait(&self->launcher.subreaper, 0, status))
            tick(self);
        snprintf(bench->client, sizeof bench->client, "%.40s ended with status %d", name, *status);
    }
    /* What COMMAND did is to be seen, however short it was. */
    if (ready && !self->launcher.subreaper.was_stopped && *status != STATUS_NOT_FOUND &&
        *status != STATUS_CANNOT_RUN) {
        fprintf(stderr, "crtmcu: %s; the workbench stays open until Ctrl-C\n", bench->client);
        serve_until_stopped(self);
    }
    launcher_stop(&self->launcher, &bench->monitor);
    return ready;
}

static int serve(service *self, app_error *error)
{
    const options *given = &self->arguments.given;
    const char *log = option_value(given, OPTION_LOG);
    if (log && !output_open(&self->log, log, error))
        return STATUS_BAD_INPUT;
    self->bench = workbench_new(given, self->launcher.buses[0], &self->log, error);
    if (!self->bench ||
        !http_open(&self->server, self->arguments.port, route_request, self->bench, error))
        return STATUS_BAD_INPUT;
    printf("http://127.0.0.1:%u\n", self->server.port);
    monitor *served = &self->bench->monitor;
    monitor_start_clock(served);
    int status = STATUS_SUCCESS;
    if (!self->arguments.command)
        serve_until_stopped(self);
    else if (!serve_with_command(self, &status))
        return STATUS_BAD_INPUT;
    http_close(&self->server);
    return monitors_finish(served, 1, option_value(given, OPTION_STRICT) != NULL, status);
}

static int open_and_serve(service *self, app_error *error)
{
    char **command = self->arguments.command;
    if (command && !launcher_open(&self->launcher, command, 1))
        return STATUS_BAD_INPUT;
    block_stop_signals(&self->signals, NULL);
    signal(SIGPIPE, SIG_IGN);
    setvbuf(stdout, NULL, _IOLBF, 0);
    int status = serve(self, error);
    if (command)
        launcher_close(&self->launcher);
    http_close(&self->server);
    workbench_free(self->bench);
    output_discard(&self->log);
    return status;
}

exit_status serve_command(int argc, char **argv, app_error *error)
{
    service self = {0};
    int status = STATUS_BAD_INPUT;
    bool parsed = serve_arguments_parse(&self.arguments, argc, argv, error);
    if (parsed && option_value(&self.arguments.given, OPTION_HELP)) {
        print_help();
        status = STATUS_SUCCESS;
    } else if (parsed) {
        status = open_and_serve(&self, error);
    }
    options_free(&self.arguments.given);
    return (exit_status)status;
}
