/* The builds of the reference firmware in the library. crtmcu/reference.h documents the calls. */
#ifndef MONITOR_REFERENCE_FIRMWARE_H
#define MONITOR_REFERENCE_FIRMWARE_H

#include "format/source.h"

#include <crtmcu/reference.h>

/*
 * The build generates this table of images, labels and debug files. It ends at a NULL name, and
 * without cc65 that is all it has.
 */
extern const source reference_firmware_files[];

bool reference_firmware_load(crtmcu *machine, const crtmcu_reference_options *options,
                             crtmcu_error *error);
bool reference_firmware_load_lines(crtmcu *machine, crtmcu_error *error);
bool reference_firmware_set_edid(crtmcu *machine, const uint8_t *edid, size_t size,
                                 crtmcu_error *error);

#endif
