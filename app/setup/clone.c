#include "setup/clone.h"

#include "common/files.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { DEEPEST_INCLUDE = 16 };

#define INSTALLED_ENTRIES "/usr/share/ddccontrol-db/monitor"

/* A scenario reads its files again for each machine. */
static void warn_once(const options *given, const char *warning)
{
    static crtmcu_error last;
    if (warning && strcmp(warning, last.message) != 0) {
        snprintf(last.message, sizeof last.message, "%s", warning);
        options_warn(given, "%s", warning);
    }
}

static bool read_one(crtmcu_monitor_profile *profile, const char *path, const options *given,
                     app_error *error)
{
    file_content file;
    if (!read_file(path, &file, error))
        return false;
    crtmcu_error cause;
    bool is_read = crtmcu_monitor_profile_read(profile, path, file.bytes, file.size, &cause);
    free(file.bytes);
    if (!is_read)
        return FAIL(error, "%s", cause.message);
    warn_once(given, crtmcu_monitor_profile_warning(profile));
    return true;
}

/* Replaces the path of an entry of ddccontrol-db with that of the entry which it includes. */
static bool find_included(char path[FILENAME_MAX], const char *name, app_error *error)
{
    const char *slash = strrchr(path, '/');
    char found[FILENAME_MAX];
    snprintf(found, sizeof found, "%.*s%s.xml", slash ? (int)(slash + 1 - path) : 0, path, name);
    if (access(found, F_OK) != 0)
        snprintf(found, sizeof found, INSTALLED_ENTRIES "/%s.xml", name);
    if (access(found, F_OK) != 0)
        return FAIL(error,
                    "%s has no capabilities of its own, and includes %s.xml; put that file beside "
                    "it, or install ddccontrol-db",
                    path, name);
    memcpy(path, found, sizeof found);
    return true;
}

static bool read_with_includes(crtmcu_monitor_profile *profile, char path[FILENAME_MAX],
                               const options *given, app_error *error)
{
    for (int depth = 0; depth < DEEPEST_INCLUDE; depth++) {
        if (!read_one(profile, path, given, error))
            return false;
        const char *included = crtmcu_monitor_profile_include(profile);
        if (!included)
            return true;
        if (!find_included(path, included, error))
            return false;
    }
    return FAIL(error, "%s: entries include each other more than %d deep", path, DEEPEST_INCLUDE);
}

/* A scenario gives all of its files in one option, with a line for each. */
static bool read_files(crtmcu_monitor_profile *profile, const char *paths, const options *given,
                       app_error *error)
{
    for (const char *at = paths;; at++) {
        char path[FILENAME_MAX];
        size_t length = strcspn(at, "\n");
        snprintf(path, sizeof path, "%.*s", (int)length, at);
        if (!read_with_includes(profile, path, given, error))
            return false;
        at += length;
        if (!*at)
            return true;
    }
}

bool clone_read_options(crtmcu_monitor_profile **profile, const options *given, app_error *error)
{
    *profile = NULL;
    if (!option_value(given, OPTION_CLONE) && !option_value(given, OPTION_VCP))
        return true;
    crtmcu_error cause;
    *profile = crtmcu_monitor_profile_new(&cause);
    if (!*profile)
        return FAIL(error, "%s", cause.message);
    const char *value = NULL;
    for (size_t cursor = 0; (value = option_next(given, OPTION_CLONE, &cursor));)
        if (!read_files(*profile, value, given, error))
            return false;
    for (size_t cursor = 0; (value = option_next(given, OPTION_VCP, &cursor));)
        if (!crtmcu_monitor_profile_set(*profile, value, &cause))
            return FAIL(error, "--vcp %.80s: %s", value, cause.message);
    return true;
}
