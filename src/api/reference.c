/* The reference firmware's options. */
#include "monitor/firmware_patch.h"

const char *crtmcu_reference_extension(const crtmcu_reference_options *options)
{
    return firmware_patch_extension(options);
}

bool crtmcu_patch_reference_firmware(crtmcu *machine, const crtmcu_reference_options *options,
                                     crtmcu_error *error)
{
    return firmware_patch_apply(machine, options, error);
}
