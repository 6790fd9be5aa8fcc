/* What all subcommands share. */
#ifndef APP_COMMON_COMMAND_H
#define APP_COMMON_COMMAND_H

#include <crtmcu/crtmcu.h>

typedef enum exit_status {
    STATUS_SUCCESS = 0,
    STATUS_FIRMWARE_FAILED = 1,
    STATUS_BAD_INPUT = 2,
    STATUS_NOT_REACHED = 3,
    STATUS_INTERRUPTED = 130,
} exit_status;

/* argv[0] is the subcommand's name. */
exit_status chips_command(int argc, char **argv);
exit_status debug_command(int argc, char **argv);
exit_status dap_command(int argc, char **argv);
exit_status serve_command(int argc, char **argv);
exit_status disasm_command(int argc, char **argv);
exit_status new_command(int argc, char **argv);
exit_status run_command(int argc, char **argv);
exit_status replay_command(int argc, char **argv);
exit_status program_command(int argc, char **argv);
exit_status test_command(int argc, char **argv);
exit_status exec_command(int argc, char **argv); /* or any status of its COMMAND */

/* Prints "crtmcu: " and a line on standard error. */
void print_complaint(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* For `return COMPLAIN(...)`. A macro, so that compilers and analysers see the false. */
#define COMPLAIN(...) (print_complaint(__VA_ARGS__), false)

typedef struct complaint {
    char text[1024];
} complaint;

/* Until it is called with NULL, the first complaint is kept there and none is printed. */
void capture_complaints(complaint *into);

bool is_help_flag(const char *argument);

/* From then on, the first Ctrl-C or SIGTERM only asks to stop. */
void catch_interrupts(void);
bool was_interrupted(void);

#endif
