/*
 * Names and source lines for addresses.
 *
 * Each function is documented at the public one that has crtmcu_ for machine_.
 */
#ifndef MACHINE_SYMBOLS_H
#define MACHINE_SYMBOLS_H

#include "machine/machine.h"

bool machine_load_symbols(crtmcu *machine, const char *name, const void *bytes, size_t size,
                          crtmcu_error *error);
bool machine_parse_address(const crtmcu *machine, const char *text, uint16_t *address,
                           crtmcu_error *error);
const char *machine_symbol_at(const crtmcu *machine, uint16_t address, unsigned *offset);
const char *machine_source_at(const crtmcu *machine, uint16_t address, unsigned *line);

#endif
