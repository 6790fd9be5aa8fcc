/*
 * Firmware, and the CPU's registers and memory.
 *
 * Each function is documented at the public one that has crtmcu_ for machine_.
 */
#ifndef MACHINE_MEMORY_H
#define MACHINE_MEMORY_H

#include "machine/machine.h"

bool machine_load_image(crtmcu *machine, const char *name, const void *bytes, size_t size,
                        int32_t load_at, crtmcu_error *error);
bool machine_guessed_origin(const crtmcu *machine, uint16_t *origin);
void machine_save_image(const crtmcu *machine, crtmcu_text_callback *callback, void *user);
bool machine_load_boot_rom(crtmcu *machine, const char *name, const void *bytes, size_t size,
                           crtmcu_error *error);
void machine_set_breakpoint(crtmcu *machine, uint16_t address, bool set);
unsigned machine_get(const crtmcu *machine, crtmcu_register which);
void machine_set(crtmcu *machine, crtmcu_register which, unsigned value);
uint8_t machine_peek(crtmcu *machine, uint16_t address);
int machine_peek_register(crtmcu *machine, const char *name);
bool machine_poke(crtmcu *machine, uint16_t address, uint8_t value);

#endif
