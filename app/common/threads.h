/* Shares a loop among threads, for work that prints nothing and shares no state. */
#ifndef APP_COMMON_THREADS_H
#define APP_COMMON_THREADS_H

#include <stddef.h>

/* Calls `work` for each index below `count`, on up to `limit` threads, and waits for all. */
void threads_run(size_t limit, size_t count, void (*work)(void *user, size_t index), void *user);

#endif
