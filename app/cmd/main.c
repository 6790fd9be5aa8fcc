#include "cmd/commands.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

static const struct {
    const char *name;
    subcommand *run;
    const char *summary;
} subcommands[] = {
    {"chips", chips_command, "List the chips."},
    {"readings", readings_command, "List the datasheets' doubtful passages, and the choices."},
    {"new", new_command, "Make a firmware project."},
    {"run", run_command, "Run firmware on a chip."},
    {"test", test_command, "Run scenarios written in Lua."},
    {"debug", debug_command, "Debug firmware, forwards and backwards."},
    {"dap", dap_command, "Be that debugger for an editor."},
    {"serve", serve_command, "Open a workbench in the browser."},
    {"replay", replay_command, "Play a captured I2C bus, and compare the answers."},
    {"exec", exec_command, "Run a command with the monitor as /dev/i2c-N."},
    {"explore", explore_command, "Find a dump's chip, board, keys and limits by experiment."},
    {"disasm", disasm_command, "Turn a dump into source, and guess its chip."},
    {"program", program_command, "Burn an OTP part, or reflash an NT68F62."},
};

enum { SUBCOMMAND_COUNT = sizeof subcommands / sizeof subcommands[0] };

static void print_usage(FILE *to)
{
    fputs("Usage: crtmcu COMMAND [OPTION...]\n\n"
          "Simulates the 6502 microcontrollers of CRT monitors, down to their pins.\n\n",
          to);
    for (int i = 0; i < SUBCOMMAND_COUNT; i++)
        fprintf(to, "  %-8s %s\n", subcommands[i].name, subcommands[i].summary);
    fputs("\n`crtmcu COMMAND --help` gives a command's options, and `crtmcu --version` the "
          "version.\n",
          to);
}

static exit_status run_subcommand(int argc, char **argv, app_error *error)
{
    for (int i = 0; i < SUBCOMMAND_COUNT; i++)
        if (strcmp(argv[0], subcommands[i].name) == 0)
            return subcommands[i].run(argc, argv, error);
    set_error(error, "there is no command \"%s\" (`crtmcu --help` lists them)", argv[0]);
    return STATUS_BAD_INPUT;
}

static exit_status dispatch(int argc, char **argv, app_error *error)
{
    if (argc < 2) {
        print_usage(stderr);
        return STATUS_BAD_INPUT;
    }
    bool asks_for_help = strcmp(argv[1], "help") == 0;
    if (is_help_flag(argv[1]) || (asks_for_help && argc == 2)) {
        print_usage(stdout);
        return STATUS_SUCCESS;
    }
    if (strcmp(argv[1], "--version") == 0) {
        printf("crtmcu %s\n", crtmcu_version());
        return STATUS_SUCCESS;
    }
    if (asks_for_help)
        return run_subcommand(2, (char *[]){argv[2], (char[]){"--help"}, NULL}, error);
    return run_subcommand(argc - 1, argv + 1, error);
}

int main(int argc, char **argv)
{
    app_error error = {""};
    exit_status status = dispatch(argc, argv, &error);
    if (*error.message)
        print_error("%s", error.message);
    if (fflush(stdout) == 0 && !ferror(stdout))
        return (int)status;
    print_error("cannot write the output: %s", strerror(errno));
    return STATUS_BAD_INPUT;
}
