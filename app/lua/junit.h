/* Test results as JUnit XML, with a suite for each scenario file. */
#ifndef APP_LUA_JUNIT_H
#define APP_LUA_JUNIT_H

#include "common/files.h"
#include "lua/scenario.h"

/* A stretch of XML that waits in memory, since the element around it begins with its totals. */
typedef struct junit_group {
    FILE *stream;
    char *text;
    size_t size;
    unsigned counts[TEST_VERDICT_COUNT];
    double seconds;
} junit_group;

typedef struct junit {
    output_file file;
    junit_group all;
    junit_group suite;
    bool out_of_memory;
} junit;

/* With a NULL path all of these do nothing. */
bool junit_open(junit *self, const char *path, app_error *error);
void junit_add(junit *self, const test_result *result);
void junit_end_suite(junit *self, const char *name);
bool junit_commit(junit *self, app_error *error);

#endif
