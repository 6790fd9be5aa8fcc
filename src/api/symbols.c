/* Names and source lines for addresses. */
#include "machine/symbols.h"

#include "format/c_source.h"
#include "machine/symbol_check.h"

bool crtmcu_load_symbols(crtmcu *machine, const char *name, const void *bytes, size_t size,
                         crtmcu_error *error)
{
    return machine_load_symbols(machine, name, bytes, size, error);
}

const char *crtmcu_symbols_mismatch(crtmcu *machine)
{
    return machine_symbols_mismatch(machine);
}

bool crtmcu_load_sources(crtmcu *machine, crtmcu_source_callback *read, void *user,
                         crtmcu_error *error)
{
    return c_sources_read(&machine->symbols, read, user, error);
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
