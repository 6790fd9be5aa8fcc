/* crtmcu serve */
#include "command.h"

exit_status serve_command(int argc, char **argv)
{
    (void)argc;
    print_complaint("%s is not in this build", argv[0]);
    return STATUS_BAD_INPUT;
}
