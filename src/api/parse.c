/* Text as the command takes it. */
#include "format/edid.h"
#include "format/quantity.h"
#include "machine/machine.h"

bool crtmcu_parse_time(const crtmcu *machine, const char *text, crtmcu_time *time,
                       crtmcu_error *error)
{
    return parse_time(text, &machine->chip.cpu.crystal, time, error);
}

bool crtmcu_parse_frequency(const char *text, uint32_t *hz, crtmcu_error *error)
{
    return parse_frequency(text, hz, error);
}

bool crtmcu_parse_edid(const char *name, const void *bytes, size_t size,
                       uint8_t edid[CRTMCU_EDID_MAX], size_t *edid_size, crtmcu_error *error)
{
    return edid_parse(&(source){name, bytes, size}, edid, edid_size, error);
}
