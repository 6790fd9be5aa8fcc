/* EDID files. */
#include "support/fuzz.h"

#include <crtmcu/reference.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    uint8_t edid[CRTMCU_LONG_EDID_MAX];
    size_t edid_size = 0;
    crtmcu_error error = {""};
    if (crtmcu_parse_long_edid("input", bytes, size, edid, &edid_size, &error))
        REQUIRE(edid_size > 0 && edid_size <= sizeof edid && edid_size % 128 == 0);
    else
        REQUIRE(edid_size == 0 && strstr(error.message, "input"));
    return 0;
}
