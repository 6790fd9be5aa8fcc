/* crtmcu dap */
#include "command.h"

exit_status dap_command(int argc, char **argv)
{
    (void)argc;
    print_complaint("%s is not in this build", argv[0]);
    return STATUS_BAD_INPUT;
}
