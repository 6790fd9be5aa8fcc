#include "exec/host_buses.h"

#include "common/command.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* Clients that scan for buses stop here, or at the first gap, as get-edid does. */
enum { LAST_BUS = 255 };

static bool add(host_buses *self, unsigned number)
{
    unsigned *grown = realloc(self->numbers, (self->count + 1) * sizeof *grown);
    if (!grown)
        return REPORT_ERROR("out of memory");
    self->numbers = grown;
    self->numbers[self->count++] = number;
    return true;
}

static bool add_from(host_buses *self, DIR *folder, const char *prefix)
{
    size_t length = strlen(prefix);
    bool added = true;
    for (const struct dirent *entry; added && (entry = readdir(folder));) {
        if (strncmp(entry->d_name, prefix, length) != 0)
            continue;
        char *end = NULL;
        unsigned long number = strtoul(entry->d_name + length, &end, 10);
        if (end > entry->d_name + length && !*end)
            added = add(self, (unsigned)number);
    }
    closedir(folder);
    return added;
}

static bool look_in(host_buses *self, const char *path, const char *prefix)
{
    DIR *folder = opendir(path);
    return !folder || add_from(self, folder, prefix);
}

bool host_buses_find(host_buses *self)
{
    *self = (host_buses){0};
    DIR *devices = opendir("/dev");
    if (!devices)
        return REPORT_ERROR("cannot list /dev to hide the host's I2C buses: %s", strerror(errno));
    return add_from(self, devices, "i2c-") && look_in(self, "/dev/i2c", "") &&
           look_in(self, "/sys/bus/i2c/devices", "i2c-");
}

static bool has(const host_buses *self, unsigned number)
{
    for (size_t i = 0; i < self->count; i++)
        if (self->numbers[i] == number)
            return true;
    return false;
}

bool host_buses_avoid(const host_buses *self, unsigned *buses, size_t count)
{
    size_t found = 0;
    for (unsigned number = 0; number <= LAST_BUS && found < count; number++)
        if (!has(self, number))
            buses[found++] = number;
    return found == count || REPORT_ERROR("the host leaves too few bus numbers up to %d", LAST_BUS);
}

void host_buses_free(host_buses *self)
{
    free(self->numbers);
}
