/* crtmcu dap */
#include "cmd/commands.h"
#include "dap/adapter.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

static void print_help(void)
{
    puts("Usage: crtmcu dap\n\n"
         "Speaks the Debug Adapter Protocol on standard input and output, for an editor to start.\n"
         "docs/editors.md has the set-up for VS Code and Neovim. A launch takes:\n\n"
         "  chip         The part, from `crtmcu chips`.\n"
         "  program      The image. Default: the reference firmware.\n"
         "  args         More options of `crtmcu debug`, as a list.\n"
         "  cwd          The folder that paths start from.\n"
         "  stopOnEntry  Stop at the first instruction.\n\n"
         "Example:\n"
         "  crtmcu dap\n\n"
         "VS Code starts it for this entry in launch.json:\n"
         "  {\"type\": \"crtmcu\", \"request\": \"launch\", \"name\": \"Firmware\", \"chip\": "
         "\"nt68f62\",\n"
         "   \"program\": \"firmware.bin\", \"args\": [\"--video\", \"1024x768@85\"]}");
}

exit_status dap_command(int argc, char **argv, app_error *error)
{
    if (argc == 2 && is_help_flag(argv[1])) {
        print_help();
        return STATUS_SUCCESS;
    }
    if (argc > 1) {
        set_error(error, "dap takes its options in the launch request (see `crtmcu dap --help`)");
        return STATUS_BAD_INPUT;
    }
    /* What a board file prints must not get into the protocol. */
    FILE *out = fdopen(dup(STDOUT_FILENO), "wb");
    if (!out || dup2(STDERR_FILENO, STDOUT_FILENO) < 0) {
        set_error(error, "cannot take over standard output: %s", strerror(errno));
        return STATUS_BAD_INPUT;
    }
    signal(SIGPIPE, SIG_IGN);
    catch_stop_signals();
    exit_status status = serve_requests(STDIN_FILENO, out, error);
    fclose(out);
    return status;
}
