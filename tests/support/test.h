/* What every test program includes: cmocka, scratch files, commands and the public test data. */
#ifndef SUPPORT_TEST_H
#define SUPPORT_TEST_H

#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "sim/error.h"

#define COUNT_OF(array) (sizeof(array) / sizeof(array)[0])

/* Everything that these helpers return lasts until the program ends. */

char *format_text(const char *format, ...) PRINTF_LIKE(1, 2);

/* Upper case, with nothing between the bytes. */
char *hex_text(const void *bytes, size_t size);

/* The whole file, with a NUL after it. `size` may be NULL. */
char *read_whole_file(const char *path, size_t *size);

/* A path in a folder that is removed when the program ends. */
const char *scratch_path(const char *name);
const char *scratch_file(const char *name, const void *bytes, size_t size);

/* A path under CRTMCU_TEST_DATA. Without that folder the test is skipped, or fails in CI. */
const char *test_data_path(const char *name);

typedef struct command_result {
    int status; /* the exit status, or -1 after a signal */
    char *out;
    char *err;
} command_result;

command_result run_shell(const char *format, ...) PRINTF_LIKE(1, 2);

#define assert_contains(text, part) check_contains(text, part, __FILE__, __LINE__)
void check_contains(const char *text, const char *part, const char *file, int line);

/* For signed values, such as times. */
#define assert_near(actual, expected, tolerance)                                                   \
    check_near((double)(actual), (double)(expected), (double)(tolerance), __FILE__, __LINE__)
void check_near(double actual, double expected, double tolerance, const char *file, int line);

#endif
