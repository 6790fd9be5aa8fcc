/* Cycles by function, and the worst latency and stack depth, as a table for a person. */
#ifndef APP_REPORT_PROFILE_H
#define APP_REPORT_PROFILE_H

#include "common/counter_table.h"

#include <crtmcu/profile.h>
#include <stdio.h>

/* Zeroed, it is empty. */
typedef struct profile {
    counter_table functions;
    struct {
        int64_t value;
        char text[512];
    } worst[CRTMCU_STACK_DEPTH + 1];
} profile;

/* `test` is the name of the one that the machine belongs to, or NULL. */
void profile_add(profile *self, const crtmcu *machine, crtmcu_profiler *profiler, const char *test);

/* Nothing can be added afterwards. */
void profile_write(profile *self, FILE *to);

#endif
