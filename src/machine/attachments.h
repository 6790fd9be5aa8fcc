/*
 * The caller's own bytes, which snapshots keep.
 *
 * Each function is documented at the public one that has crtmcu_ for machine_.
 */
#ifndef MACHINE_ATTACHMENTS_H
#define MACHINE_ATTACHMENTS_H

#include "machine/machine.h"

bool machine_attach(crtmcu *machine, const char *name, const void *bytes, size_t size,
                    crtmcu_error *error);
const void *machine_attachment(const crtmcu *machine, const char *name, size_t *size);

#endif
