#include "exec/client.h"

#include "common/command.h"
#include "exec/channel.h"
#include "exec/seccomp/filter.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Either part may be NULL or empty. */
static bool set_joined(const char *name, const char *first, char between, const char *second)
{
    if (!first || !*first)
        return setenv(name, second, 1) == 0;
    if (!second || !*second)
        return setenv(name, first, 1) == 0;
    size_t size = strlen(first) + strlen(second) + 2;
    char *value = malloc(size);
    if (!value)
        return false;
    snprintf(value, size, "%s%c%s", first, between, second);
    bool set = setenv(name, value, 1) == 0;
    free(value);
    return set;
}

static bool name_buses(const client *self)
{
    bool set = unsetenv("CRTMCU_BUSES") == 0;
    for (size_t i = 0; set && i < self->bus_count; i++) {
        char number[16];
        snprintf(number, sizeof number, "%u", self->buses[i]);
        set = set_joined("CRTMCU_BUSES", getenv("CRTMCU_BUSES"), ' ', number) &&
              (i > 0 || setenv("CRTMCU_BUS", number, 1) == 0);
    }
    return set;
}

static bool add_programs(const testbed_paths *paths)
{
    char folder[sizeof paths->root + sizeof "/bin"];
    snprintf(folder, sizeof folder, "%s/bin", paths->root);
    const char *path = getenv("PATH");
    return !paths->has_programs || !path || set_joined("PATH", folder, ':', path);
}

static bool enter_testbed(const client *self, const testbed_paths *paths)
{
    return setenv("UMOCKDEV_DIR", paths->root, 1) == 0 && add_programs(paths) &&
           setenv(METHOD_VARIABLE, self->has_filter ? METHOD_SECCOMP : METHOD_UMOCKDEV, 1) == 0 &&
           set_joined("LD_PRELOAD", getenv("LD_PRELOAD"), ':', paths->preload) &&
           /* A client built with ASan would refuse to start after a preload. */
           set_joined("ASAN_OPTIONS", "verify_asan_link_order=0", ':', getenv("ASAN_OPTIONS")) &&
           /* ddccontrol's daemon is outside, with the real buses. */
           setenv("DDCCONTROL_NO_DAEMON", "1", 1) == 0 &&
           /* ddcutil keeps capabilities there by model, and --edid may be a real model's. */
           set_joined("XDG_CACHE_HOME", paths->root, '/', "cache");
}

/* From then on, no trapped call returns until the supervisor runs, so this waits for it. */
static bool enter_filter(int channel)
{
    int listener = filter_install();
    if (listener < 0 || !channel_send_fd(channel, listener))
        return false;
    close(listener);
    char ready;
    if (read(channel, &ready, 1) != 1)
        _exit(STATUS_CANNOT_RUN);
    return true;
}

_Noreturn void client_exec(const client *self, const testbed_paths *paths, int channel)
{
    if (name_buses(self) && enter_testbed(self, paths) &&
        (!self->has_filter || enter_filter(channel)))
        execvp(self->command[0], self->command);
    int failure = errno;
    print_error("cannot run %s: %s", self->command[0], strerror(failure));
    _exit(failure == ENOENT ? STATUS_NOT_FOUND : STATUS_CANNOT_RUN);
}
