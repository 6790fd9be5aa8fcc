/* Running the tests of a scenario file, each in a process of its own. */
#ifndef APP_LUA_SCENARIO_H
#define APP_LUA_SCENARIO_H

#include "report/analysis.h"
#include "report/readings.h"
#include "setup/options.h"

typedef enum test_verdict {
    TEST_PASSED,
    TEST_FAILED,
    TEST_SKIPPED,
    TEST_BROKEN, /* by bad input: the scenario file itself, a board file or an output file */
    TEST_VERDICT_COUNT
} test_verdict;

/* A choice that a machine did not make, of a reading that its firmware met. */
typedef struct other_choice {
    char assignment[128]; /* ID=CHOICE */
    const char *text;     /* the choice's sentence */
    char place[READING_PLACE_SIZE];
} other_choice;

/* This is more than all families have together. */
enum { MAX_OTHER_CHOICES = 128 };

typedef struct other_choices {
    other_choice items[MAX_OTHER_CHOICES];
    size_t count;
} other_choices;

typedef struct test_result {
    const char *file;
    const char *name;
    test_verdict verdict;
    const char *message;  /* "" for a pass; it can have several lines */
    const char *findings; /* whole lines; NULL if it had none but those that it expected */
    double seconds;       /* of the processor */
    const other_choices *other_choices; /* may be NULL; only --each-reading fills it */
} test_result;

/* The result's strings last only for the call. */
typedef void test_callback(void *user, const test_result *result);

/*
 * Starts a job for each test that --only selects, until Ctrl-C. They have all been reported once
 * jobs_await_turn() returns. A file that cannot declare its tests is one broken test. The working
 * folder is the file's meanwhile. It fails only if the old one cannot be restored. The tests'
 * machines are added to `counts`, which may be NULL.
 */
bool scenario_run_file(const char *path, const options *given, analysis *counts,
                       test_callback *report, void *user, app_error *error);

/* Likewise for one test again, with `choice` (ID=CHOICE) made on its machines, and no trace. */
bool scenario_repeat_test(const char *path, const char *name, const char *choice,
                          const options *given, test_callback *report, void *user,
                          app_error *error);

/* Prints a result's message or findings, indented under its name. */
void print_test_details(const char *text);

#endif
