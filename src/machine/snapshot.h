/*
 * Saving and loading a whole machine.
 *
 * Each function is documented at the public one that has crtmcu_ for machine_.
 */
#ifndef MACHINE_SNAPSHOT_H
#define MACHINE_SNAPSHOT_H

#include "machine/machine.h"

bool machine_save(crtmcu *machine, crtmcu_text_callback *callback, void *user, crtmcu_error *error);
crtmcu *machine_load(const char *name, const void *bytes, size_t size,
                     const crtmcu_options *options, crtmcu_error *error);

#endif
