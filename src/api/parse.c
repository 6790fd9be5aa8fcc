/* Text as the command takes it. */
#include "format/edid.h"
#include "format/quantity.h"
#include "machine/machine.h"

#include <crtmcu/reference.h>
#include <string.h>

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
    uint8_t whole[EDID_MAX];
    size_t whole_size = 0;
    if (!edid_parse(&(source){name, bytes, size}, whole, &whole_size, error))
        return false;
    if (whole_size > CRTMCU_EDID_MAX)
        return FAIL(error,
                    "%s has an EDID of %zu bytes; crtmcu_parse_edid takes 128 or 256 (use "
                    "crtmcu_parse_long_edid)",
                    name, whole_size);
    memcpy(edid, whole, whole_size);
    *edid_size = whole_size;
    return true;
}

bool crtmcu_parse_long_edid(const char *name, const void *bytes, size_t size,
                            uint8_t edid[CRTMCU_LONG_EDID_MAX], size_t *edid_size,
                            crtmcu_error *error)
{
    return edid_parse(&(source){name, bytes, size}, edid, edid_size, error);
}
