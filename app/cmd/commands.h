/* The subcommands, for main(). */
#ifndef APP_CMD_COMMANDS_H
#define APP_CMD_COMMANDS_H

#include "common/command.h"

/* argv[0] is the subcommand's name. main() prints the message that is left in `error`, if any. */
typedef exit_status subcommand(int argc, char **argv, app_error *error);

subcommand chips_command;
subcommand dap_command;
subcommand debug_command;
subcommand disasm_command;
subcommand exec_command; /* It may also return any status of its COMMAND. */
subcommand explore_command;
subcommand new_command;
subcommand program_command;
subcommand readings_command;
subcommand replay_command;
subcommand run_command;
subcommand serve_command;
subcommand test_command;

#endif
