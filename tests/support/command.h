/* Running the crtmcu command, in the scratch folder, and reading its JSON. */
#ifndef SUPPORT_COMMAND_H
#define SUPPORT_COMMAND_H

#include "support/test.h"

#include <jansson.h>

/* The arguments go through the shell. */
command_result run_crtmcu(const char *format, ...) PRINTF_LIKE(1, 2);

/* Pipes the commands into `crtmcu debug` on an NT68F62. */
command_result run_debugger(const char *options, const char *commands);

/* The JSON on standard output. It lasts until the next call. */
const json_t *report_of(command_result result);

/* By a path such as "transfers.0.read". A missing member fails the test. */
const json_t *member(const json_t *root, const char *path);
long long integer_at(const json_t *root, const char *path);
const char *string_at(const json_t *root, const char *path);

/* Exit status 2, nothing on standard output, and `cause` in the message. */
void assert_refused(command_result result, const char *cause);

#endif
