/* Another monitor, as files describe it. */
#include "format/clone/features.h"
#include "format/clone/report.h"

#include <crtmcu/reference.h>
#include <stdlib.h>

crtmcu_monitor_profile *crtmcu_monitor_profile_new(crtmcu_error *error)
{
    crtmcu_monitor_profile *profile = calloc(1, sizeof *profile);
    if (!profile)
        error_set(error, "out of memory");
    return profile;
}

void crtmcu_monitor_profile_free(crtmcu_monitor_profile *profile)
{
    free(profile);
}

bool crtmcu_monitor_profile_read(crtmcu_monitor_profile *profile, const char *name,
                                 const void *bytes, size_t size, crtmcu_error *error)
{
    return profile_read_file(profile, &(source){name, bytes, size}, error);
}

const char *crtmcu_monitor_profile_warning(const crtmcu_monitor_profile *profile)
{
    return *profile->warning ? profile->warning : NULL;
}

const char *crtmcu_monitor_profile_include(const crtmcu_monitor_profile *profile)
{
    return *profile->include ? profile->include : NULL;
}

bool crtmcu_monitor_profile_set(crtmcu_monitor_profile *profile, const char *features,
                                crtmcu_error *error)
{
    return profile_set_features(profile, features, error);
}
