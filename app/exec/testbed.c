#include "exec/testbed.h"

#include "common/command.h"
#include "exec/i2c_dev.h"

#include <errno.h>
#include <stdarg.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

enum { I2C_MAJOR = 89, LONGEST_PATH = 256 };

typedef enum entry_kind { ENTRY_FOLDER, ENTRY_FILE, ENTRY_LINK, ENTRY_DEAD_NODE } entry_kind;

static bool write_text(const char *path, const char *text)
{
    FILE *file = fopen(path, "w");
    if (!file)
        return false;
    bool written = fputs(text, file) >= 0;
    return fclose(file) == 0 && written;
}

static bool make_entry(const char *path, entry_kind kind, const char *text)
{
    switch (kind) {
    case ENTRY_FOLDER:
        return mkdir(path, 0755) == 0 || errno == EEXIST;
    case ENTRY_FILE:
        return write_text(path, text);
    case ENTRY_LINK:
        return symlink(text, path) == 0;
    default:
        /* Anyone may make a socket's node, and not even root can open one. */
        return mknod(path, S_IFSOCK, 0) == 0 || errno == EEXIST;
    }
}

/* With the folders above it. `text` is a file's content or a link's target. */
static bool make(const testbed *self, entry_kind kind, const char *text, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

static bool make(const testbed *self, entry_kind kind, const char *text, const char *format, ...)
{
    char path[LONGEST_PATH];
    size_t length = (size_t)snprintf(path, sizeof path, "%s/", self->root);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(path + length, sizeof path - length, format, arguments);
    va_end(arguments);
    for (char *slash = strchr(path + length, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(path, 0755);
        *slash = '/';
    }
    return make_entry(path, kind, text) ||
           REPORT_ERROR("cannot make %s: %s", path, strerror(errno));
}

/*
 * umockdev replaces all of /sys, but of /dev and /proc only what the testbed has. Given a PCI list,
 * ddccontrol would go for the graphics card's registers.
 */
static bool hide_host(const testbed *self, const host_buses *host)
{
    for (size_t i = 0; i < host->count; i++)
        if (!make(self, ENTRY_DEAD_NODE, "", "dev/i2c-%u", host->numbers[i]) ||
            !make(self, ENTRY_DEAD_NODE, "", "dev/i2c/%u", host->numbers[i]) ||
            !make(self, ENTRY_DEAD_NODE, "", "dev/char/%d:%u", I2C_MAJOR, host->numbers[i]))
            return false;
    return make(self, ENTRY_FILE, "", "proc/bus/pci/devices") &&
           make(self, ENTRY_FOLDER, "", "sys/class/drm");
}

/* The kernel's layout, of which ddcutil needs nearly all. */
static bool describe_bus(const testbed *self, unsigned bus)
{
    char adapter[32];
    char device[64];
    char number[24];
    char uevent[64];
    char to_adapter[48];
    char to_device[80];
    snprintf(adapter, sizeof adapter, "devices/i2c-%u", bus);
    snprintf(device, sizeof device, "%s/i2c-dev/i2c-%u", adapter, bus);
    snprintf(number, sizeof number, "%d:%u", I2C_MAJOR, bus);
    snprintf(uevent, sizeof uevent, "MAJOR=%d\nMINOR=%u\nDEVNAME=i2c-%u\n", I2C_MAJOR, bus, bus);
    snprintf(to_adapter, sizeof to_adapter, "../../../%s", adapter);
    snprintf(to_device, sizeof to_device, "../../%s", device);
    return make(self, ENTRY_FILE, "crtmcu\n", "sys/%s/name", adapter) &&
           make(self, ENTRY_FILE, "", "sys/%s/uevent", adapter) &&
           make(self, ENTRY_LINK, "../../bus/i2c", "sys/%s/subsystem", adapter) &&
           make(self, ENTRY_LINK, to_adapter, "sys/bus/i2c/devices/i2c-%u", bus) &&
           make(self, ENTRY_FILE, "crtmcu\n", "sys/%s/name", device) &&
           make(self, ENTRY_FILE, uevent, "sys/%s/uevent", device) &&
           make(self, ENTRY_FILE, number, "sys/%s/dev", device) &&
           make(self, ENTRY_LINK, "../..", "sys/%s/device", device) &&
           make(self, ENTRY_LINK, "../../../../class/i2c-dev", "sys/%s/subsystem", device) &&
           make(self, ENTRY_LINK, to_device, "sys/class/i2c-dev/i2c-%u", bus) &&
           make(self, ENTRY_LINK, number, "dev/.node/i2c-%u", bus) &&
           make(self, ENTRY_FILE, "", "dev/i2c-%u", bus);
}

static bool attach(testbed *self, monitor *target)
{
    char *node = self->buses[self->count].node;
    snprintf(node, sizeof self->buses[0].node, "/dev/i2c-%u", target->bus);
    UMockdevIoctlBase *handler = i2c_dev_new(target);
    /* umockdev reports success even where it could not make its socket. */
    char socket[LONGEST_PATH];
    snprintf(socket, sizeof socket, "%s/ioctl%s", self->root, node);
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

bool testbed_open(testbed *self, const host_buses *host, monitor *monitors, size_t count)
{
    *self = (testbed){0};
    if (!choose_temporary_folder() || !mock_library_load())
        return false;
    self->bed = mock.testbed_new();
    self->root = mock.get_root_dir(self->bed);
    if (!hide_host(self, host))
        return false;
    for (size_t i = 0; i < count; i++)
        if (!describe_bus(self, monitors[i].bus) || !attach(self, &monitors[i]))
            return false;
    return true;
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
    free(self->root);
}
