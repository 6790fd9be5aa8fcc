/* Saving and loading a whole machine. */
#include "machine/snapshot.h"

bool crtmcu_save(crtmcu *machine, crtmcu_text_callback *callback, void *user, crtmcu_error *error)
{
    return machine_save(machine, callback, user, error);
}

crtmcu *crtmcu_load(const char *name, const void *bytes, size_t size, const crtmcu_options *options,
                    crtmcu_error *error)
{
    return machine_load(name, bytes, size, options, error);
}
