/* Loading a library only when it is needed, so that it does not slow the start of the command. */
#ifndef APP_COMMON_SHARED_LIBRARY_H
#define APP_COMMON_SHARED_LIBRARY_H

#include <stdbool.h>

typedef struct wanted_function {
    const char *name; /* NULL after the last */
    void *pointer;    /* to the function pointer that it goes in */
} wanted_function;

/* After false, dlerror() has the cause. */
bool shared_library_load(const char *name, const wanted_function *functions);

#endif
