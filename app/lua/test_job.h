/* A test as a job: it runs in a process of its own, and is reported in its order. */
#ifndef APP_LUA_TEST_JOB_H
#define APP_LUA_TEST_JOB_H

#include "lua/scenario.h"

typedef struct test_job {
    const char *file; /* It must last until the test has been reported. */
    const char *name;
    analysis *counts; /* may be NULL */
    /* Called in the job's process. It gives the result to `send`. */
    void (*run)(const struct test_job *self, test_callback *send, void *channel);
    void *scenario; /* for `run` */
    test_callback *report;
    void *user;
} test_job;

void test_job_start(const test_job *test);

#endif
