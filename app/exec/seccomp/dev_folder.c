#include "exec/seccomp/dev_folder.h"

#include "exec/node.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/sysmacros.h>
#include <unistd.h>

/* This is above the numbers that devtmpfs hands out. */
enum { FIRST_INODE = 0x7F000000 };

bool is_numbered(const char *name, const char *prefix)
{
    size_t length = strlen(prefix);
    if (strncmp(name, prefix, length) != 0)
        return false;
    size_t digits = strspn(name + length, "0123456789");
    return digits > 0 && name[length + digits] == '\0';
}

struct stat dev_folder_status(const supervisor *self, const served_bus *bus)
{
    struct stat status = bus->node_status;
    status.st_dev = self->dev_status.st_dev;
    status.st_ino = FIRST_INODE + bus->monitor->bus;
    status.st_mode = S_IFCHR | 0666;
    status.st_nlink = 1;
    status.st_rdev = makedev(I2C_MAJOR, bus->monitor->bus);
    return status;
}

typedef struct listing {
    char bytes[32768];
    size_t size, room;
    uint32_t position; /* counts the entries that have been offered */
    uint32_t next;     /* the first that the client has yet to get */
    bool is_full;
} listing;

static void offer(listing *self, const char *name, ino_t inode, unsigned char type)
{
    if (self->is_full || self->position++ < self->next)
        return;
    size_t size = (offsetof(struct dirent64, d_name) + strlen(name) + 1 + 7) / 8 * 8;
    self->is_full = size > self->room - self->size;
    if (self->is_full)
        return;
    struct dirent64 entry = {
        .d_ino = inode, .d_off = ++self->next, .d_reclen = (uint16_t)size, .d_type = type};
    snprintf(entry.d_name, sizeof entry.d_name, "%s", name);
    memcpy(self->bytes + self->size, &entry, size);
    self->size += size;
}

long dev_folder_list(const supervisor *self, const call *request, open_file *folder)
{
    listing list = {.room = (unsigned)request->arguments[2], .next = folder->next_entry};
    if (list.room > sizeof list.bytes)
        list.room = sizeof list.bytes;
    DIR *host = opendir("/dev");
    if (!host)
        return -errno;
    for (const struct dirent *entry; (entry = readdir(host));)
        if (!is_numbered(entry->d_name, "i2c-"))
            offer(&list, entry->d_name, entry->d_ino, entry->d_type);
    closedir(host);
    for (size_t i = 0; i < self->bus_count; i++) {
        char name[16];
        snprintf(name, sizeof name, "i2c-%u", self->buses[i].monitor->bus);
        offer(&list, name, dev_folder_status(self, &self->buses[i]).st_ino, DT_CHR);
    }
    if (list.is_full && list.size == 0)
        return -EINVAL;
    if (!call_write(request, request->arguments[1], list.bytes, list.size))
        return -EFAULT;
    folder->next_entry = list.next;
    return (long)list.size;
}
