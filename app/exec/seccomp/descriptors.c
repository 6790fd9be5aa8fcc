#include "exec/seccomp/descriptors.h"

#include "common/error.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

/* Every file system lets a folder's offset be set below 2^31. */
enum { FIRST_OFFSET = 1 << 30, MAX_FILES = 1 << 29 };

static unsigned long long field(const char *text, const char *name)
{
    const char *found = strstr(text, name);
    return found ? strtoull(found + strlen(name), NULL, 10) : 0;
}

open_file *descriptor_find(supervisor *self, const call *request, int fd)
{
    char text[256];
    snprintf(text, sizeof text, "/proc/%d/fdinfo/%d", request->thread, fd);
    int info = self->file_count ? open(text, O_RDONLY | O_CLOEXEC) : -1;
    if (info < 0)
        return NULL;
    ssize_t size = read(info, text, sizeof text - 1);
    close(info);
    text[size > 0 ? size : 0] = '\0';
    unsigned long long index = field(text, "pos:") - FIRST_OFFSET;
    bool is_ours = index < self->file_count && self->files[index].inode == field(text, "\nino:");
    return is_ours ? &self->files[index] : NULL;
}

void descriptor_watch(supervisor *self, const call *request, int number)
{
    bool is_traced = request->arguments[5] >> 32 == TRAP_MARK;
    if (number >= FIRST_TRAPPED_FD || is_traced || tracer_request(self->tracer, request->thread) ||
        self->has_warned || !call_is_waiting(request))
        return;
    self->has_warned = true;
    print_warning("process %d has the bus as descriptor %d, where reads and writes will fail: "
                  "descriptors below %d need ptrace, which is forbidden or taken by a debugger",
                  request->thread, number, FIRST_TRAPPED_FD);
}

static bool is_open(const call *request, int fd)
{
    struct stat status;
    return lstat(call_fd_path(request, fd).text, &status) == 0;
}

/* Finds a free number from `first` up in logarithmic time, or returns `limit`. It may skip gaps. */
static int find_free(const call *request, int first, int limit)
{
    if (first >= limit || !is_open(request, first))
        return first < limit ? first : limit;
    int used = first;
    int unused = first + 1;
    while (unused < limit && is_open(request, unused)) {
        used = unused;
        unused += unused - first;
    }
    unused = unused < limit ? unused : limit;
    while (unused - used > 1) {
        int middle = used + (unused - used) / 2;
        *(is_open(request, middle) ? &used : &unused) = middle;
    }
    return unused;
}

static int limit_of(const call *request)
{
    struct rlimit limit = {0};
    prlimit(request->thread, RLIMIT_NOFILE, NULL, &limit);
    return limit.rlim_cur < INT_MAX / 2 ? (int)limit.rlim_cur : INT_MAX / 2;
}

/*
 * A program that has closed a standard stream counts on getting its number. In one whose own files
 * reach the trapped numbers, another thread could take the number that is chosen here.
 */
static bool needs_lowest(const call *request)
{
    return !is_open(request, STDIN_FILENO) || !is_open(request, STDOUT_FILENO) ||
           !is_open(request, STDERR_FILENO) || is_open(request, FIRST_TRAPPED_FD - 1);
}

/* A number at the limit or above means that none is free. */
static int choose_number(const call *request, int minimum, int limit)
{
    if (minimum == 0 && needs_lowest(request))
        return LOWEST_FREE_FD;
    int number = find_free(request, minimum > FIRST_TRAPPED_FD ? minimum : FIRST_TRAPPED_FD, limit);
    if (number < limit)
        return number;
    return minimum == 0 ? LOWEST_FREE_FD : find_free(request, minimum, limit);
}

static long hand_over(supervisor *self, const call *request, const open_file *file, int number,
                      bool closes_on_exec)
{
    char path[32] = "/dev";
    if (file->bus)
        snprintf(path, sizeof path, "/proc/self/fd/%d", file->bus->node);
    int ours = open(path, (file->bus ? O_WRONLY : O_RDONLY) | (file->flags & O_NONBLOCK));
    if (ours < 0)
        return -errno;
    int added = lseek(ours, FIRST_OFFSET + (file - self->files), SEEK_SET) < 0
                    ? -errno
                    : call_add_fd(request, ours, number, closes_on_exec);
    close(ours);
    if (added >= 0)
        descriptor_watch(self, request, added);
    return added;
}

long descriptor_duplicate(supervisor *self, const call *request, const open_file *file, int minimum,
                          bool closes_on_exec)
{
    int limit = limit_of(request);
    if (minimum < 0 || (minimum > 0 && minimum >= limit))
        return -EINVAL;
    int number = choose_number(request, minimum, limit);
    return number >= limit ? -EMFILE : hand_over(self, request, file, number, closes_on_exec);
}

long descriptor_duplicate_to(supervisor *self, const call *request, const open_file *file,
                             int number)
{
    return hand_over(self, request, file, number, false);
}

static bool make_room(supervisor *self)
{
    if (self->file_count < self->file_capacity)
        return true;
    size_t capacity = self->file_capacity ? 2 * self->file_capacity : 64;
    open_file *grown = capacity > MAX_FILES ? NULL : realloc(self->files, capacity * sizeof *grown);
    if (!grown)
        return false;
    self->files = grown;
    self->file_capacity = capacity;
    return true;
}

long descriptor_open(supervisor *self, const call *request, served_bus *bus, int flags)
{
    if (!make_room(self))
        return -ENOMEM;
    open_file *file = &self->files[self->file_count++];
    ino_t inode = bus ? bus->node_status.st_ino : self->dev_status.st_ino;
    *file = (open_file){.bus = bus, .inode = inode, .flags = flags};
    return descriptor_duplicate(self, request, file, 0, flags & O_CLOEXEC);
}
