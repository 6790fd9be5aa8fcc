#include "common/shared_library.h"

#include <dlfcn.h>
#include <string.h>

bool shared_library_load(const char *name, const wanted_function *functions)
{
    void *library = dlopen(name, RTLD_LAZY | RTLD_LOCAL);
    for (; library && functions->name; functions++) {
        void *function = dlsym(library, functions->name);
        if (!function)
            return false;
        memcpy(functions->pointer, &function, sizeof function);
    }
    return library != NULL;
}
