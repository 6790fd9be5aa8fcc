/*
 * Saving and loading a whole machine.
 *
 * The first two functions are documented at the public ones that have crtmcu_ for machine_.
 */
#ifndef MACHINE_SNAPSHOT_H
#define MACHINE_SNAPSHOT_H

#include "machine/machine.h"

bool machine_save(crtmcu *machine, crtmcu_text_callback *callback, void *user, crtmcu_error *error);
crtmcu *machine_load(const char *name, const void *bytes, size_t size,
                     const crtmcu_options *options, crtmcu_error *error);

/* A machine without findings that goes on from the same state, or NULL if it cannot be made. */
crtmcu *machine_copy(crtmcu *machine);

#endif
