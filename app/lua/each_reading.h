/*
 * --each-reading. Once all tests have run, each one that passed is repeated under every other
 * choice of the readings that its machines met, one choice at a time.
 */
#ifndef APP_LUA_EACH_READING_H
#define APP_LUA_EACH_READING_H

#include "lua/junit.h"

typedef struct each_reading {
    struct tried_choice *choices; /* a list, in the order in which they were met */
    bool out_of_memory;
    unsigned failures; /* of the repeats */
} each_reading;

/* Plans the repeats that a test's result calls for. `self` begins zeroed. */
void each_reading_plan(each_reading *self, const test_result *result);

/* Runs them, adds them to `xml`, and prints what the firmware depends on. */
bool each_reading_run(each_reading *self, const options *given, junit *xml, app_error *error);
void each_reading_free(each_reading *self);

#endif
