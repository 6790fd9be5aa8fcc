/* Chooses the programmer that suits a chip. See crtmcu_program(). */
#ifndef HOST_PROGRAM_H
#define HOST_PROGRAM_H

#include <crtmcu/program.h>

bool program_chip(crtmcu *machine, const crtmcu_program_options *options,
                  crtmcu_verify_result *verify, crtmcu_error *error);

#endif
