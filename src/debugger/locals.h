/* Where C's parameters and local variables are, at an instruction and in a frame. */
#ifndef DEBUGGER_LOCALS_H
#define DEBUGGER_LOCALS_H

#include "machine/machine.h"

#include <crtmcu/debug.h>

typedef enum local_home {
    LOCAL_NOWHERE,
    LOCAL_IN_MEMORY,
    LOCAL_ON_STACK,    /* `at` is from cc65's stack pointer */
    LOCAL_IN_BANK,     /* `at` is an address in cc65's regbank */
    LOCAL_IN_PIECES,   /* Callees have saved its bytes apart, and `at` is its value. */
    LOCAL_IN_REGISTERS /* A and X, and cc65's sreg for the upper half of a long */
} local_home;

typedef struct local {
    const char *name;
    bool is_parameter;
    c_type type; /* Its size is known, unless it is nowhere. */
    local_home home;
    int at;
    const char *why; /* it is nowhere, as a clause */
} local;

/* The variables that are in scope, with the parameters first. A hidden one is left out. */
typedef struct local_list {
    local all[MAX_C_VARIABLES];
    size_t count;
    uint16_t pointer; /* the address of cc65's sp */

    /* Where each byte of regbank has the caller's value: in it, on the stack, or nowhere. */
    local saved[REGISTER_BANK_SIZE];
} local_list;

/* From the code alone, so it holds whenever the CPU is about to run that instruction. */
void locals_at(const crtmcu *machine, uint16_t pc, local_list *list);

/* For the present state of a frame of the backtrace. None is on the stack or in the bank. */
void locals_in_frame(crtmcu_debugger *debugger, size_t frame, local_list *list);

/* The address of cc65's sp, or -1. */
int32_t c_stack_pointer_address(const crtmcu *machine);

#endif
