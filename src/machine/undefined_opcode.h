/* Explains a stop at an undefined opcode. */
#ifndef MACHINE_UNDEFINED_OPCODE_H
#define MACHINE_UNDEFINED_OPCODE_H

#include "cpu/isa/relatives.h"
#include "machine/arrival.h"

#include <crtmcu/debug.h>

/* The message fits a crtmcu_error. */
enum { UNDEFINED_TEXT_SIZE = 512 };

/* What `info` points into. */
typedef struct undefined_report {
    crtmcu_undefined_opcode info;
    char on_65c02[RELATIVE_TEXT_SIZE];
    char on_nmos[RELATIVE_TEXT_SIZE];
    char meaning[UNDEFINED_TEXT_SIZE];
    char path[UNDEFINED_TEXT_SIZE];
    char call_chain[UNDEFINED_TEXT_SIZE];
    char message[UNDEFINED_TEXT_SIZE];
    crtmcu_jump jumps[ARRIVAL_MAX_JUMPS];
    crtmcu_jump calls[ARRIVAL_MAX_CALLS];
} undefined_report;

/* It is documented at crtmcu_explain_undefined_opcode(). */
const crtmcu_undefined_opcode *machine_explain_undefined_opcode(crtmcu *machine);

#endif
