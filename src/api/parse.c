/* Text as the command takes it. */
#include "api/machine.h"
#include "format/edid.h"
#include "format/quantity.h"
#include "format/text.h"

bool crtmcu_parse_time(const crtmcu *machine, const char *text, crtmcu_time *time,
                       crtmcu_error *error)
{
    return parse_time(text, &machine->chip.cpu.crystal, time, error);
}

bool crtmcu_parse_frequency(const char *text, uint32_t *hz, crtmcu_error *error)
{
    return parse_frequency(text, hz, error);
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

bool crtmcu_parse_edid(const char *name, const void *bytes, size_t size,
                       uint8_t edid[CRTMCU_EDID_MAX], size_t *edid_size, crtmcu_error *error)
{
    return edid_parse(&(source){name, bytes, size}, edid, edid_size, error);
}
