/* Tests of named readings: a program that passes under one choice and fails under the others. */
#ifndef SUPPORT_READINGS_H
#define SUPPORT_READINGS_H

#include "support/rig.h"

#include <crtmcu/readings.h>

typedef struct choice_test {
    const char *chip;
    const char *id;
    const char *choice;        /* the one under which it passes */
    const char *program;       /* as for boot() */
    void (*prepare)(crtmcu *); /* may be NULL: schedules inputs, fits parts */
    crtmcu_time duration;      /* 0 for 20 ms */
    bool (*passed)(crtmcu *);  /* asked afterwards; if NULL, it must reach its label `pass` */
} choice_test;

/*
 * Runs the program under each choice of the reading, with and without shortcuts. It must pass under
 * its own choice alone, the case must be noted under all, and the two ways of running must end in
 * the same snapshot, notes included.
 */
#define check_choice(...) check_choice_test(&(choice_test){__VA_ARGS__})
void check_choice_test(const choice_test *test);

/* Both fail the test if the chip lacks the reading. */
void choose(crtmcu *machine, const char *id, const char *choice);
const crtmcu_reading *reading_named(const crtmcu *machine, const char *id);

#endif
