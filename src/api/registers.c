/* The registers' descriptions. */
#include "machine/machine.h"

#include <crtmcu/registers.h>

static register_text text_at(const crtmcu *machine, uint16_t address)
{
    const chip_variant *variant = machine->chip.variant;
    return variant_has_register(variant, address) ? variant->family->texts[address]
                                                  : (register_text){0};
}

const char *crtmcu_register_text(const crtmcu *machine, uint16_t address)
{
    return text_at(machine, address).summary;
}

const char *crtmcu_register_bits_text(const crtmcu *machine, uint16_t address)
{
    return text_at(machine, address).bits;
}
