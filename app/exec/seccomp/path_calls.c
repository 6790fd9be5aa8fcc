#include "exec/seccomp/path_calls.h"

#include "exec/seccomp/descriptors.h"
#include "exec/seccomp/dev_folder.h"
#include "exec/seccomp/paths.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/sysmacros.h>
#include <unistd.h>

/* The old calls and their *at() forms, brought to one shape. */
typedef struct path_call {
    const call *request;
    call_kind kind;
    int base;
    char path[PATH_MAX];
    const uint64_t *rest; /* the arguments after the path */
    int open_flags;
    int at_flags;
} path_call;

static bool decode_open_flags(path_call *self)
{
    /* The flags come first in struct open_how. */
    uint64_t flags = self->kind == CALL_CREAT ? O_CREAT | O_WRONLY | O_TRUNC : self->rest[0];
    if (self->kind == CALL_OPEN2 && !call_read(self->request, self->rest[0], &flags, sizeof flags))
        return false;
    self->kind = CALL_OPEN;
    self->open_flags = (int)flags;
    if (flags & O_NOFOLLOW)
        self->at_flags |= AT_SYMLINK_NOFOLLOW;
    return true;
}

/* Returns false for arguments that the kernel is going to refuse. */
static bool decode(path_call *self, const call *request)
{
    unsigned traits = request->type->traits;
    const uint64_t *path = request->arguments + (traits & HAS_FD ? 1 : 0);
    self->request = request;
    self->kind = request->type->kind;
    self->base = traits & HAS_FD ? (int)request->arguments[0] : AT_FDCWD;
    self->rest = path + 1;
    self->path[0] = '\0';
    self->at_flags = traits & NO_FOLLOW ? AT_SYMLINK_NOFOLLOW : 0;
    if (traits & HAS_FLAGS || self->kind == CALL_STATX)
        self->at_flags = (int)self->rest[self->kind == CALL_STATX ? 0 : 1];
    bool opens = self->kind == CALL_OPEN || self->kind == CALL_OPEN2 || self->kind == CALL_CREAT;
    if (opens && !decode_open_flags(self))
        return false;
    return (*path == 0 && self->at_flags & AT_EMPTY_PATH) ||
           call_read_path(request, *path, self->path);
}

static struct statx_timestamp timestamp_of(struct timespec time)
{
    return (struct statx_timestamp){.tv_sec = time.tv_sec, .tv_nsec = (uint32_t)time.tv_nsec};
}

static long give_status(const path_call *self, const struct stat *status)
{
    if (self->kind == CALL_STAT)
        return call_write(self->request, self->rest[0], status, sizeof *status) ? 0 : -EFAULT;
    struct statx extended = {.stx_mask = STATX_BASIC_STATS,
                             .stx_blksize = (uint32_t)status->st_blksize,
                             .stx_nlink = (uint32_t)status->st_nlink,
                             .stx_uid = status->st_uid,
                             .stx_gid = status->st_gid,
                             .stx_mode = (uint16_t)status->st_mode,
                             .stx_ino = status->st_ino,
                             .stx_size = (uint64_t)status->st_size,
                             .stx_blocks = (uint64_t)status->st_blocks,
                             .stx_atime = timestamp_of(status->st_atim),
                             .stx_ctime = timestamp_of(status->st_ctim),
                             .stx_mtime = timestamp_of(status->st_mtim),
                             .stx_rdev_major = major(status->st_rdev),
                             .stx_rdev_minor = minor(status->st_rdev),
                             .stx_dev_major = major(status->st_dev),
                             .stx_dev_minor = minor(status->st_dev)};
    return call_write(self->request, self->rest[2], &extended, sizeof extended) ? 0 : -EFAULT;
}

/* None of our files has extended attributes, and chmod() succeeds without effect. */
static long answer_on_attributes(const path_call *self)
{
    return self->kind == CALL_GETXATTR ? -ENODATA : 0;
}

static long handle_on_bus(supervisor *owner, const path_call *self, served_bus *bus)
{
    struct stat status = dev_folder_status(owner, bus);
    switch (self->kind) {
    case CALL_OPEN:
        if (self->open_flags & O_CREAT && self->open_flags & O_EXCL)
            return -EEXIST;
        if (self->open_flags & O_DIRECTORY)
            return -ENOTDIR;
        return descriptor_open(owner, self->request, bus, self->open_flags);
    case CALL_STAT:
    case CALL_STATX:
        return give_status(self, &status);
    case CALL_ACCESS:
        return self->rest[0] & X_OK ? -EACCES : 0;
    case CALL_READLINK:
        return -EINVAL;
    default:
        return answer_on_attributes(self);
    }
}

static long open_in_testbed(const path_call *self, const char *path)
{
    /* The kernel cannot pass on an O_PATH descriptor, so that becomes one for reading. */
    int ours = open(path, self->open_flags & (O_ACCMODE | O_DIRECTORY | O_NOFOLLOW | O_NONBLOCK));
    if (ours < 0)
        return -errno;
    int added = call_add_fd(self->request, ours, LOWEST_FREE_FD, self->open_flags & O_CLOEXEC);
    close(ours);
    return added;
}

static long read_link_in_testbed(const path_call *self, const char *path)
{
    char target[PATH_MAX];
    int room = (int)self->rest[1];
    if (room <= 0)
        return -EINVAL;
    ssize_t length = readlink(path, target, room < PATH_MAX ? (size_t)room : PATH_MAX);
    if (length < 0)
        return -errno;
    return call_write(self->request, self->rest[0], target, (size_t)length) ? length : -EFAULT;
}

static long handle_in_testbed(const path_call *self, const char *path)
{
    struct stat status;
    if (lstat(path, &status) != 0)
        return -errno;
    switch (self->kind) {
    case CALL_OPEN:
        return open_in_testbed(self, path);
    case CALL_STAT:
    case CALL_STATX:
        return give_status(self, &status);
    case CALL_ACCESS:
        return access(path, (int)self->rest[0]) == 0 ? 0 : -errno;
    case CALL_READLINK:
        return read_link_in_testbed(self, path);
    default:
        return answer_on_attributes(self);
    }
}

static bool opens_for_listing(const path_call *self)
{
    return self->kind == CALL_OPEN && !(self->open_flags & (O_ACCMODE | O_PATH | O_CREAT));
}

long handle_path_call(supervisor *self, const call *request)
{
    path_call decoded;
    if (!decode(&decoded, request))
        return PASS_TO_KERNEL;
    if (!decoded.path[0] && decoded.at_flags & AT_EMPTY_PATH) {
        const open_file *file = descriptor_find(self, request, decoded.base);
        return file && file->bus ? handle_on_bus(self, &decoded, file->bus) : PASS_TO_KERNEL;
    }
    place found;
    path_resolve(self, request, decoded.base, decoded.path,
                 !(decoded.at_flags & AT_SYMLINK_NOFOLLOW), &found);
    switch (found.kind) {
    case PLACE_BUS:
        return handle_on_bus(self, &decoded, found.bus);
    case PLACE_DEV:
        return opens_for_listing(&decoded)
                   ? descriptor_open(self, request, NULL, decoded.open_flags)
                   : PASS_TO_KERNEL;
    case PLACE_TESTBED:
        return handle_in_testbed(&decoded, found.path);
    case PLACE_HOST_BUS:
        return decoded.kind == CALL_OPEN ? -EPERM : PASS_TO_KERNEL;
    case PLACE_ERROR:
        return -found.error;
    default:
        return PASS_TO_KERNEL;
    }
}
