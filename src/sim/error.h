/* How the library reports bad input: a sentence in the caller's crtmcu_error. */
#ifndef SIM_ERROR_H
#define SIM_ERROR_H

#include <crtmcu/crtmcu.h>
#include <stdbool.h>

#ifdef __GNUC__
#define PRINTF_LIKE(text, first) __attribute__((format(printf, text, first)))
#else
#define PRINTF_LIKE(text, first)
#endif

/* `error` may be NULL. */
void error_set(crtmcu_error *error, const char *format, ...) PRINTF_LIKE(2, 3);

/* For `return FAIL(error, ...)`. A macro, so that compilers and analysers see the false. */
#define FAIL(...) (error_set(__VA_ARGS__), false)

#endif
