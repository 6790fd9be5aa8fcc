/*
 * System calls that the filter does not trap, for paths that cannot lead to a bus. A trap costs ten
 * times as much as stat() itself.
 */
#ifndef APP_EXEC_SHIM_DIRECT_H
#define APP_EXEC_SHIM_DIRECT_H

#include <stdbool.h>
#include <sys/types.h>

#pragma GCC visibility push(hidden)

typedef struct direct_call {
    long number;
    long arguments[5];
} direct_call;

/*
 * These return false if the supervisor must see the call. Otherwise they have made it, and have
 * set `result` and errno as libc would. `path` is relative to the descriptor `base`.
 */
bool direct_query(int base, const char *path, direct_call query, long *result);
bool direct_open(int base, const char *path, int flags, mode_t mode, long *result);

#pragma GCC visibility pop

#endif
