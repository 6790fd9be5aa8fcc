/*
 * The reference firmware's options, patched into its ROM. firmware/monitor/extended/profile.h
 * describes the firmware's side.
 */
#ifndef MONITOR_FIRMWARE_PATCH_H
#define MONITOR_FIRMWARE_PATCH_H

#include "machine/machine.h"

#include <crtmcu/reference.h>

/* The option that needs the extended build, as the command spells it, or NULL if none does. */
const char *firmware_patch_extension(const crtmcu_reference_options *options);

/* The machine must hold that build, as yet unpatched, and its symbols. */
bool firmware_patch_apply(crtmcu *machine, const crtmcu_reference_options *options,
                          crtmcu_error *error);

#endif
