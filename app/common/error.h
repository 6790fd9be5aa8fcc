/*
 * Errors of the command. A function that can fail returns false or NULL and leaves a sentence in
 * its `error` argument. The front end that called it decides where the sentence goes: to standard
 * error, an editor, the page or a scenario.
 */
#ifndef APP_COMMON_ERROR_H
#define APP_COMMON_ERROR_H

#include <stdbool.h>

/* This is larger than the library's crtmcu_error, so that it has room for two long paths. */
typedef struct app_error {
    char message[4096];
} app_error;

/* `error` may be NULL, and its old message may be among the arguments. */
void set_error(app_error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* For `return FAIL(error, ...)`. It is a macro, so that compilers and analysers see the false. */
#define FAIL(...) (set_error(__VA_ARGS__), false)

/* These print "crtmcu: " or "crtmcu: warning: ", and then a line, on standard error. */
void print_error(const char *format, ...) __attribute__((format(printf, 1, 2)));
void print_warning(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* This is FAIL() for a front end whose errors always go to standard error. */
#define REPORT_ERROR(...) (print_error(__VA_ARGS__), false)

/*
 * For steps that are all tried even if one fails, as when several files are written. Unless the
 * step succeeded, this adds its error to `all`, which begins empty.
 */
void gather_error(app_error *all, bool succeeded, const app_error *step);

#endif
