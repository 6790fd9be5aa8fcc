#include "exec/seccomp/paths.h"

#include "exec/node.h"
#include "exec/seccomp/dev_folder.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/sysmacros.h>
#include <unistd.h>

enum { MAX_LINKS = 40 };

/* umockdev replaces all of /sys, but only for programs that it is preloaded into. */
static const char *const replaced_folders[] = {
    "/sys/class/drm", "/sys/class/i2c-dev",      "/sys/class/i2c-adapter", "/sys/bus/i2c",
    "/sys/bus/pci",   "/sys/devices/pci0000:00", "/proc/bus/pci",
};

static const char *const node_prefixes[] = {"/dev/i2c-", "/dev/i2c/", "/dev/char/89:"};

static bool is_within(const char *path, const char *folder)
{
    size_t length = strlen(folder);
    return strncmp(path, folder, length) == 0 && (path[length] == '\0' || path[length] == '/');
}

static bool is_replaced(const char *path)
{
    for (size_t i = 0; i < sizeof replaced_folders / sizeof replaced_folders[0]; i++)
        if (is_within(path, replaced_folders[i]))
            return true;
    return is_numbered(path, "/sys/dev/char/89:");
}

/* Settles most paths with one stat(), where walking them would take a call for each component. */
static bool is_plainly_ordinary(const supervisor *self, const call *request, int base,
                                const char *path, bool follows_last)
{
    if (strstr(path, "i2c") || is_within(path, "/dev") || is_within(path, "/sys") ||
        is_within(path, "/proc"))
        return false;
    char whole[PATH_MAX + sizeof(proc_path)];
    if (path[0] != '/') {
        snprintf(whole, sizeof whole, "%s/%s", call_fd_path(request, base).text, path);
        path = whole;
    }
    struct stat status;
    if (lstat(path, &status) != 0)
        return !strstr(path, "drm") && !strstr(path, "pci") && !strstr(path, "89:");
    if (S_ISLNK(status.st_mode) && follows_last && stat(path, &status) != 0)
        return false;
    return !S_ISCHR(status.st_mode) && status.st_dev != self->dev_status.st_dev &&
           status.st_dev != self->sys_device && status.st_dev != self->proc_device;
}

typedef struct walk {
    supervisor *owner;
    const call *request;
    place *found;
    char done[PATH_MAX]; /* is absolute and free of links; the root is "" */
    char rest[PATH_MAX];
    int links;
} walk;

static bool fail(walk *self, int error)
{
    self->found->kind = PLACE_ERROR;
    self->found->error = error;
    return false;
}

static bool end_at_bus(walk *self, served_bus *bus)
{
    if (!bus || self->rest[0])
        return fail(self, bus ? ENOTDIR : ENOENT);
    self->found->kind = PLACE_BUS;
    self->found->bus = bus;
    return false;
}

static served_bus *bus_numbered(supervisor *owner, const char *digits)
{
    for (size_t i = 0; i < owner->bus_count; i++) {
        char number[16];
        snprintf(number, sizeof number, "%u", owner->buses[i].monitor->bus);
        if (strcmp(digits, number) == 0)
            return &owner->buses[i];
    }
    return NULL;
}

/* A link such as /proc/self/fd/512 leads to the file behind a descriptor. */
static served_bus *bus_behind(supervisor *owner, const char *link)
{
    struct stat status;
    if (stat(link, &status) != 0)
        return NULL;
    for (size_t i = 0; i < owner->bus_count; i++)
        if (status.st_ino == owner->buses[i].node_status.st_ino &&
            status.st_dev == owner->buses[i].node_status.st_dev)
            return &owner->buses[i];
    return NULL;
}

/* Returns the name by which this process reaches what has been walked, or NULL if it is too long.
 */
static const char *real_name(walk *self)
{
    if (!is_replaced(self->done))
        return self->done;
    char *path = self->found->path;
    return snprintf(path, PATH_MAX, "%s%s", self->owner->root, self->done) < PATH_MAX ? path : NULL;
}

static void go_up(walk *self)
{
    char *slash = strrchr(self->done, '/');
    if (slash)
        *slash = '\0';
}

static bool splice_link(walk *self, const char *target)
{
    char rest[PATH_MAX];
    if (++self->links > MAX_LINKS ||
        snprintf(rest, sizeof rest, "%s%s", target, self->rest) >= PATH_MAX)
        return false;
    memcpy(self->rest, rest, strlen(rest) + 1);
    go_up(self);
    if (target[0] == '/')
        self->done[0] = '\0';
    return true;
}

/* Looks at the component that was just added. Returns false when the walk is over. */
static bool visit(walk *self, bool follows)
{
    for (size_t i = 0; i < sizeof node_prefixes / sizeof node_prefixes[0]; i++)
        if (is_numbered(self->done, node_prefixes[i]))
            return end_at_bus(self,
                              bus_numbered(self->owner, self->done + strlen(node_prefixes[i])));
    if (!follows)
        return true;
    char target[PATH_MAX];
    if (strcmp(self->done, "/proc/self") == 0 || strcmp(self->done, "/proc/thread-self") == 0) {
        snprintf(target, sizeof target, "%d", self->request->thread);
        return splice_link(self, target);
    }
    const char *name = real_name(self);
    ssize_t length = name ? readlink(name, target, sizeof target - 1) : 0;
    if (length < 0 && errno != EINVAL && name != self->done)
        return fail(self, errno);
    /* A host may lack /dev/char or /proc/bus, so the walk goes on past what is missing there. */
    if (length <= 0)
        return errno == EINVAL || strcmp(self->done, "/dev/char") == 0 ||
               strcmp(self->done, "/proc/bus") == 0;
    target[length] = '\0';
    served_bus *bus = is_within(self->done, "/proc") ? bus_behind(self->owner, name) : NULL;
    return bus ? end_at_bus(self, bus) : splice_link(self, target);
}

/* Moves the next component from `rest` to `done`. Returns false when the walk is over. */
static bool step(walk *self, bool follows_last)
{
    const char *name = self->rest + strspn(self->rest, "/");
    size_t length = strcspn(name, "/");
    size_t used = strlen(self->done);
    bool is_dot = length == 0 || (length == 1 && name[0] == '.');
    bool is_dot_dot = length == 2 && name[0] == '.' && name[1] == '.';
    if (used + 1 + length >= PATH_MAX)
        return false;
    if (is_dot_dot) {
        go_up(self);
    } else if (!is_dot) {
        self->done[used] = '/';
        *(char *)mempcpy(self->done + used + 1, name, length) = '\0';
    }
    memmove(self->rest, name + length, strlen(name + length) + 1);
    return is_dot || is_dot_dot || visit(self, follows_last || self->rest[0]);
}

static place_kind classify(walk *self)
{
    struct stat status;
    if (strcmp(self->done, "/dev") == 0)
        return PLACE_DEV;
    if (is_replaced(self->done))
        return real_name(self) ? PLACE_TESTBED : PLACE_ORDINARY;
    bool is_host_bus = lstat(self->done, &status) == 0 && S_ISCHR(status.st_mode) &&
                       major(status.st_rdev) == I2C_MAJOR;
    return is_host_bus ? PLACE_HOST_BUS : PLACE_ORDINARY;
}

void path_resolve(supervisor *self, const call *request, int base, const char *path,
                  bool follows_last, place *found)
{
    found->kind = PLACE_ORDINARY;
    if (!path[0] || is_plainly_ordinary(self, request, base, path, follows_last))
        return;
    walk state = {.owner = self, .request = request, .found = found};
    if (path[0] != '/' && readlink(call_fd_path(request, base).text, state.done, PATH_MAX - 1) < 0)
        return;
    if (strcmp(state.done, "/") == 0)
        state.done[0] = '\0';
    snprintf(state.rest, sizeof state.rest, "%s", path);
    while (state.rest[0])
        if (!step(&state, follows_last))
            return;
    found->kind = classify(&state);
}
