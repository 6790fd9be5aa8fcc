/* Firmware, and the CPU's registers and memory. */
#include "machine/memory.h"

bool crtmcu_load_image(crtmcu *machine, const char *name, const void *bytes, size_t size,
                       int32_t load_at, crtmcu_error *error)
{
    return machine_load_image(machine, name, bytes, size, load_at, error);
}

bool crtmcu_guessed_origin(const crtmcu *machine, uint16_t *origin)
{
    return machine_guessed_origin(machine, origin);
}

void crtmcu_save_image(const crtmcu *machine, crtmcu_text_callback *callback, void *user)
{
    machine_save_image(machine, callback, user);
}

bool crtmcu_load_boot_rom(crtmcu *machine, const char *name, const void *bytes, size_t size,
                          crtmcu_error *error)
{
    return machine_load_boot_rom(machine, name, bytes, size, error);
}

void crtmcu_set_breakpoint(crtmcu *machine, uint16_t address, bool set)
{
    machine_set_breakpoint(machine, address, set);
}

unsigned crtmcu_get(const crtmcu *machine, crtmcu_register which)
{
    return machine_get(machine, which);
}

void crtmcu_set(crtmcu *machine, crtmcu_register which, unsigned value)
{
    machine_set(machine, which, value);
}

uint8_t crtmcu_peek(crtmcu *machine, uint16_t address)
{
    return machine_peek(machine, address);
}

int crtmcu_peek_register(crtmcu *machine, const char *name)
{
    return machine_peek_register(machine, name);
}

bool crtmcu_poke(crtmcu *machine, uint16_t address, uint8_t value)
{
    return machine_poke(machine, address, value);
}
