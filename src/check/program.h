/* The rules on what firmware reads, writes and runs, on its stack, and on its handlers. */
#ifndef CHECK_PROGRAM_H
#define CHECK_PROGRAM_H

#include "check/list.h"

enum { STACK_CELLS = 256, HANDLER_KINDS = 2 };

/* An interrupt handler that has cleared no request yet, not even one that arose after it began. */
typedef struct open_handler {
    uint32_t requests; /* 0 if there is none */
    uint8_t s;         /* after its three pushes */
} open_handler;

typedef struct program_checks {
    finding_list *list;
    /* These two are the list's chip and its family's function, at hand for each interrupt. */
    chip *chip;
    uint32_t (*requests)(const chip *self, bool nmi);
    /* By S: whether code in ROM has stored to that cell by its address. */
    bool is_variable[STACK_CELLS];
    bool ran_boot_rom;
    open_handler handlers[HANDLER_KINDS]; /* IRQ's, then NMI's */
} program_checks;

/* Sets the traps, so that no step that matters is missed. */
void program_checks_arm(program_checks *self);
void program_checks_follow(program_checks *self, const cpu_step *step);
void program_checks_access(program_checks *self, const cpu_access *access);
void program_checks_serialize(program_checks *self, serializer *s);

#endif
