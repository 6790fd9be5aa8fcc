/* The files that --clone takes. The first line is tried as a --vcp too. */
#include "support/fuzz.h"

#include <crtmcu/reference.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    crtmcu_error error = {""};
    crtmcu_monitor_profile *profile = crtmcu_monitor_profile_new(NULL);
    REQUIRE(profile);
    if (!crtmcu_monitor_profile_read(profile, "input", bytes, size, &error))
        REQUIRE(strstr(error.message, "input") && !crtmcu_monitor_profile_include(profile));
    char *text = fuzz_text(bytes, size);
    text[strcspn(text, "\n")] = '\0';
    error.message[0] = '\0';
    REQUIRE(crtmcu_monitor_profile_set(profile, text, &error) || *error.message);
    free(text);
    crtmcu_monitor_profile_free(profile);
    return 0;
}
