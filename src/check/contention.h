/* Finds nets that one output drives high while another drives them low. */
#ifndef CHECK_CONTENTION_H
#define CHECK_CONTENTION_H

#include "check/list.h"

typedef struct contention_check {
    finding_list *list;
    /* A pin's listener sleeps from a finding until only one output is left, so it counts once. */
    contention_listener listeners[CHIP_MAX_PINS];
    event end_of_instant;
    uint16_t pc; /* where the CPU was when that event was scheduled */
} contention_check;

/* It checks nothing until contention_check_start(). */
void contention_check_init(contention_check *self, finding_list *list);
void contention_check_start(contention_check *self);
void contention_check_serialize(contention_check *self, serializer *s);

#endif
