#include "exec/testbed.h"

#include "common/command.h"
#include "common/embedded_files.h"
#include "exec/mock_device.h"
#include "exec/node.h"
#include "exec/sysfs.h"

#include <errno.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <sys/un.h>
#include <unistd.h>

enum { LONGEST_PATH = 256 };

extern const embedded_file embedded_shim[];

/* umockdev replaces all of /sys, but of /dev and /proc only what the testbed has. */
static void hide_host_nodes(tree *files, const host_buses *host)
{
    static const char *const prefixes[] = {"i2c-", "i2c/", "char/89:"};
    tree_enter(files, "dev");
    for (size_t i = 0; i < host->count; i++)
        for (size_t form = 0; form < sizeof prefixes / sizeof prefixes[0]; form++) {
            char name[32];
            snprintf(name, sizeof name, "%s%u", prefixes[form], host->numbers[i]);
            tree_dead_node(files, name);
        }
}

static void add_mock_node(tree *files, unsigned bus, int node)
{
    char name[16];
    char target[64];
    snprintf(name, sizeof name, "i2c-%u", bus);
    /* umockdev's lstat() shows a link as a device if its target begins with /dev. */
    snprintf(target, sizeof target, "/dev/../proc/%d/fd/%d", getpid(), node);
    tree_enter(files, "dev");
    tree_link(files, name, target);
    snprintf(target, sizeof target, "%d:%u", I2C_MAJOR, bus);
    tree_enter(files, "dev/.node");
    tree_link(files, name, target);
}

static bool can_hold_programs(const char *folder)
{
    struct statvfs mount;
    return statvfs(folder, &mount) == 0 && !(mount.f_flag & ST_NOEXEC) && !strpbrk(folder, " :$");
}

/* edid-rw and many scripts give up unless they can load i2c-dev, which needs root. */
static void add_modprobe(tree *files)
{
    tree_enter(files, "bin");
    tree_program(files, "modprobe",
                 "#!/bin/sh\n"
                 "case \"$*\" in i2c[-_]dev | '-q i2c'[-_]dev) exit 0 ;; esac\n"
                 "exec /sbin/modprobe \"$@\"\n");
}

/* A memfd works where the testbed cannot hold a library, but only for clients of the same user. */
static bool install_shim(testbed *self, tree *files)
{
    const char *root = self->paths.root;
    char *preload = self->paths.preload;
    if (self->paths.has_programs) {
        tree_enter(files, "lib");
        tree_bytes(files, "shim.so", embedded_shim->bytes, embedded_shim->size);
        snprintf(preload, sizeof self->paths.preload, "%s/lib/shim.so:" MOCK_PRELOAD, root);
        return !files->has_failed;
    }
    self->shim = memfd_create("crtmcu-shim", MFD_CLOEXEC);
    snprintf(preload, sizeof self->paths.preload, "/proc/%d/fd/%d:" MOCK_PRELOAD, getpid(),
             self->shim);
    return write(self->shim, embedded_shim->bytes, embedded_shim->size) ==
               (ssize_t)embedded_shim->size ||
           REPORT_ERROR("cannot store the library for clients: %s", strerror(errno));
}

static bool attach(testbed *self, monitor *target)
{
    char *node = self->buses[self->count].node;
    snprintf(node, sizeof self->buses[0].node, "/dev/i2c-%u", target->bus);
    UMockdevIoctlBase *handler = mock_device_new(target);
    /* umockdev reports success even where it could not make its socket. */
    char socket[LONGEST_PATH];
    snprintf(socket, sizeof socket, "%s/ioctl%s", self->paths.root, node);
    if (!mock.attach_ioctl(self->bed, node, handler, NULL) || access(socket, F_OK) != 0) {
        mock.unref(handler);
        return REPORT_ERROR("cannot make the socket %s (try another TMPDIR)", socket);
    }
    self->buses[self->count++].handler = handler;
    return true;
}

/* A socket's path has a limit, beyond which umockdev fails in silence. */
static bool can_hold_sockets(const char *folder)
{
    struct sockaddr_un address;
    struct stat status;
    return folder && folder[0] == '/' &&
           strlen(folder) + sizeof "/umockdev.XXXXXX/ioctl//dev/i2c-255" <
               sizeof address.sun_path &&
           stat(folder, &status) == 0 && S_ISDIR(status.st_mode) &&
           access(folder, W_OK | X_OK) == 0;
}

/* COMMAND keeps the user's TMPDIR, as the subreaper has its own environment by now. */
static bool choose_temporary_folder(void)
{
    if (can_hold_sockets(getenv("TMPDIR")))
        return true;
    return (can_hold_sockets("/tmp") && setenv("TMPDIR", "/tmp", 1) == 0) ||
           REPORT_ERROR("cannot write to /tmp (set TMPDIR to a folder with a short path)");
}

static bool make_folder(testbed *self)
{
    if (!choose_temporary_folder() || !mock_library_load())
        return false;
    self->bed = mock.testbed_new();
    char *root = mock.get_root_dir(self->bed);
    snprintf(self->paths.root, sizeof self->paths.root, "%s", root);
    free(root);
    return true;
}

/* The supervisor needs no /dev here, and without one, umockdev leaves those paths alone. */
static bool add_mock_devices(testbed *self, tree *files, const host_buses *host, monitor *monitors)
{
    hide_host_nodes(files, host);
    for (size_t i = 0; i < self->node_count; i++) {
        add_mock_node(files, monitors[i].bus, self->nodes[i]);
        if (files->has_failed || !attach(self, &monitors[i]))
            return false;
    }
    return true;
}

bool testbed_open(testbed *self, const client *job, const host_buses *host, monitor *monitors)
{
    *self = (testbed){.shim = -1};
    probed_edid edids[MAX_MONITORS];
    for (size_t i = 0; i < job->bus_count; i++) {
        probe_edid(&monitors[i], &edids[i]);
        self->nodes[i] = node_create();
        if (self->nodes[i] < 0)
            return REPORT_ERROR("cannot make a file in memory: %s", strerror(errno));
        self->node_count++;
    }
    if (!make_folder(self))
        return false;
    tree files = {.root = self->paths.root};
    /* Given a PCI list here, ddccontrol would go for the graphics card's registers. */
    tree_enter(&files, "proc/bus/pci");
    tree_text(&files, "devices", "%s", "");
    self->paths.has_programs = can_hold_programs(files.root);
    if (self->paths.has_programs)
        add_modprobe(&files);
    sysfs_add_card(&files);
    for (unsigned i = 0; i < job->bus_count; i++)
        sysfs_add_monitor(&files, i, monitors[i].bus, &edids[i]);
    /* A client of root's may change to another user, who must be able to load the shim. */
    if (job->has_filter && geteuid() == 0)
        chmod(files.root, 0711);
    return !files.has_failed && install_shim(self, &files) &&
           (job->has_filter || add_mock_devices(self, &files, host, monitors));
}

void testbed_close(testbed *self)
{
    for (size_t i = 0; i < self->count; i++)
        mock.detach_ioctl(self->bed, self->buses[i].node, NULL);
    /* This ends umockdev's thread, and removes the folder. */
    if (self->bed)
        mock.unref(self->bed);
    for (size_t i = 0; i < self->count; i++)
        mock.unref(self->buses[i].handler);
    for (size_t i = 0; i < self->node_count; i++)
        close(self->nodes[i]);
    if (self->shim >= 0)
        close(self->shim);
}
