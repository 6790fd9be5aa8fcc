/* The caller's own bytes, which snapshots keep. */
#include "machine/attachments.h"

bool crtmcu_attach(crtmcu *machine, const char *name, const void *bytes, size_t size,
                   crtmcu_error *error)
{
    return machine_attach(machine, name, bytes, size, error);
}

const void *crtmcu_attachment(const crtmcu *machine, const char *name, size_t *size)
{
    return machine_attachment(machine, name, size);
}
