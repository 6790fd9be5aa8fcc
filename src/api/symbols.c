/* Names and source lines for addresses. */
#include "api/machine.h"
#include "format/quantity.h"
#include "format/text.h"

bool crtmcu_load_symbols(crtmcu *machine, const char *name, const void *bytes, size_t size,
                         crtmcu_error *error)
{
    return symbols_load(&machine->symbols, &(source){name, bytes, size}, error);
}

bool crtmcu_parse_address(const crtmcu *machine, const char *text, uint16_t *address,
                          crtmcu_error *error)
{
    if (*text && *text != '$' && !text_is_digit(*text))
        return symbols_find(&machine->symbols, text, address, error);
    const char *end = text;
    uint32_t value = 0;
    if (!take_integer(&end, &value) || *end || value >= CPU_ADDRESSES)
        return FAIL(error, "\"%s\" is not an address from 0x0000 to 0xFFFF", text);
    *address = (uint16_t)value;
    return true;
}

const char *crtmcu_symbol_at(const crtmcu *machine, uint16_t address, unsigned *offset)
{
    const symbol *best = NULL;
    for (size_t i = 0; i < machine->symbols.count; i++) {
        const symbol *each = &machine->symbols.symbols[i];
        if (each->address <= address && (!best || each->address > best->address))
            best = each;
    }
    *offset = best ? (unsigned)(address - best->address) : 0;
    return best ? best->name : NULL;
}

const char *crtmcu_source_at(const crtmcu *machine, uint16_t address, unsigned *line)
{
    (void)machine;
    (void)address;
    *line = 0;
    return NULL;
}
