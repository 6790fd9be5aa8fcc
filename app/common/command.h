/* What all subcommands share. */
#ifndef APP_COMMON_COMMAND_H
#define APP_COMMON_COMMAND_H

#include "common/error.h"

#include <crtmcu/crtmcu.h>

typedef enum exit_status {
    STATUS_SUCCESS = 0,
    STATUS_FIRMWARE_FAILED = 1,
    STATUS_BAD_INPUT = 2,
    STATUS_NOT_REACHED = 3,
    STATUS_INTERRUPTED = 130,
} exit_status;

bool is_help_flag(const char *argument);

/* From then on, the first Ctrl-C or SIGTERM only asks to stop. */
void catch_interrupts(void);
bool was_interrupted(void);

#endif
