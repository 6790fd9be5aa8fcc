#include "host/program.h"

#include "host/programmer.h"
#include "sim/sized.h"

static bool check_options(const crtmcu *machine, const crtmcu_program_options *options,
                          crtmcu_error *error)
{
    const chip_variant *variant = machine->chip.variant;
    const crtmcu_chip *info = &variant->info;
    bool is_flash = variant->features & FEATURE_FLASH;
    if (!is_flash && !(variant->features & FEATURE_OTP))
        return FAIL(error, "the %s has neither flash nor an OTP ROM, so it cannot be programmed",
                    info->title);
    if (options->rom && options->rom_size != info->rom_size)
        return FAIL(error, "the image has %zu bytes, and the %s's ROM %lu", options->rom_size,
                    info->title, (unsigned long)info->rom_size);
    if (is_flash && (options->secure || options->pulse))
        return FAIL(error, "the %s's flash has no security byte and takes no pulse", info->title);
    if (is_flash && !machine->chip.isp.has_boot_rom)
        return FAIL(error, "flash is programmed by a boot ROM (use crtmcu_load_boot_rom)");
    if (options->pulse < 0 || options->pulse > CRTMCU_SECOND)
        return FAIL(error, "a programming pulse lasts up to 1 s");
    return true;
}

bool program_chip(crtmcu *machine, const crtmcu_program_options *options,
                  crtmcu_verify_result *verify, crtmcu_error *error)
{
    programmer self = {.machine = machine, .error = error};
    bool is_flash = machine->chip.variant->features & FEATURE_FLASH;
    bool succeeded =
        copy_sized(&self.options, sizeof self.options, options, "crtmcu_program_options", error) &&
        check_options(machine, &self.options, error) &&
        (is_flash ? program_flash(&self) : program_otp(&self));
    if (verify) {
        size_t size = self.verify.size = verify->size;
        memcpy(verify, &self.verify, size < sizeof self.verify ? size : sizeof self.verify);
    }
    return succeeded;
}
