/* Names and source lines for addresses. */
#include "machine/symbols.h"

bool crtmcu_load_symbols(crtmcu *machine, const char *name, const void *bytes, size_t size,
                         crtmcu_error *error)
{
    return machine_load_symbols(machine, name, bytes, size, error);
}

bool crtmcu_parse_address(const crtmcu *machine, const char *text, uint16_t *address,
                          crtmcu_error *error)
{
    return machine_parse_address(machine, text, address, error);
}

const char *crtmcu_symbol_at(const crtmcu *machine, uint16_t address, unsigned *offset)
{
    return machine_symbol_at(machine, address, offset);
}

const char *crtmcu_source_at(const crtmcu *machine, uint16_t address, unsigned *line)
{
    return machine_source_at(machine, address, line);
}
