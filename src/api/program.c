/* The programmers. */
#include "host/program.h"

bool crtmcu_program(crtmcu *machine, const crtmcu_program_options *options,
                    crtmcu_verify_result *verify, crtmcu_error *error)
{
    return program_chip(machine, options, verify, error);
}
