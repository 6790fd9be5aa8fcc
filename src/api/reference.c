/* The reference firmware's options. */
#include "monitor/reference_firmware.h"

bool crtmcu_load_reference_firmware(crtmcu *machine, const crtmcu_reference_options *options,
                                    crtmcu_error *error)
{
    return reference_firmware_load(machine, options, error);
}

bool crtmcu_set_reference_edid(crtmcu *machine, const uint8_t *edid, size_t size,
                               crtmcu_error *error)
{
    return reference_firmware_set_edid(machine, edid, size, error);
}

bool crtmcu_load_reference_lines(crtmcu *machine, crtmcu_error *error)
{
    return reference_firmware_load_lines(machine, error);
}
