#include "exec/seccomp/fd_calls.h"

#include "exec/node.h"
#include "exec/seccomp/descriptors.h"
#include "exec/seccomp/dev_folder.h"
#include "exec/seccomp/transfers.h"

#include <errno.h>
#include <linux/i2c-dev.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <sys/sysmacros.h>
#include <unistd.h>

static long read_or_write(const call *request, const open_file *file, int access)
{
    int mode = file->flags & O_ACCMODE;
    if (request->type->traits & HAS_OFFSET && (int64_t)request->arguments[3] < 0)
        return -EINVAL;
    if (file->flags & O_PATH || (mode != access && mode != O_RDWR))
        return -EBADF;
    return transfers_queue(file, request);
}

static long control(supervisor *self, const call *request, open_file *file)
{
    if (file->flags & O_PATH)
        return -EBADF;
    /* A descriptor that came over a socket is first seen here. */
    descriptor_watch(self, request, (int)request->arguments[0]);
    switch ((unsigned)request->arguments[1]) {
    case FIONBIO:
    case FIOASYNC:
    case FIOCLEX:
    case FIONCLEX:
        return PASS_TO_KERNEL;
    case I2C_RDWR:
    case I2C_SMBUS:
        return transfers_queue(file, request);
    default:
        return transfers_ioctl(file->bus->monitor, &file->i2c, request);
    }
}

static long handle_fcntl(supervisor *self, const call *request, open_file *file)
{
    enum { SETTABLE = O_APPEND | O_NONBLOCK, KEPT = O_ACCMODE | O_PATH | O_SYNC | SETTABLE };
    int command = (int)request->arguments[1];
    int argument = (int)request->arguments[2];
    if (command == F_DUPFD || command == F_DUPFD_CLOEXEC)
        return descriptor_duplicate(self, request, file, argument, command == F_DUPFD_CLOEXEC);
    if (command == F_SETFL)
        file->flags = (file->flags & ~SETTABLE) | (argument & SETTABLE);
    return command == F_GETFL && file->bus ? file->flags & KEPT : PASS_TO_KERNEL;
}

/* The kernel repeats the copy, so that the two numbers share their locks. */
static long handle_dup2(supervisor *self, const call *request, const open_file *file)
{
    unsigned number = (unsigned)request->arguments[1];
    if (request->type->number == SYS_dup3 && (int)request->arguments[2] & ~O_CLOEXEC)
        return -EINVAL;
    if (number >= FIRST_TRAPPED_FD || number == (unsigned)request->arguments[0])
        return PASS_TO_KERNEL;
    long added = descriptor_duplicate_to(self, request, file, (int)number);
    return added < 0 ? added : PASS_TO_KERNEL;
}

static long seek_in_folder(const call *request, open_file *folder)
{
    int whence = (int)request->arguments[2];
    uint64_t position = request->arguments[1] + (whence == SEEK_CUR ? folder->next_entry : 0);
    if ((whence != SEEK_SET && whence != SEEK_CUR) || position > INT32_MAX)
        return -EINVAL;
    folder->next_entry = (uint32_t)position;
    return (long)position;
}

static long handle_on_folder(supervisor *self, const call *request, open_file *folder)
{
    if (request->type->kind == CALL_GETDENTS)
        return dev_folder_list(self, request, folder);
    return request->type->kind == CALL_LSEEK ? seek_in_folder(request, folder) : PASS_TO_KERNEL;
}

/* FIONBIO is the kernel's to carry out, but F_GETFL must show it. */
static void note_nonblocking(const call *request, open_file *file)
{
    int is_on = 0;
    if ((unsigned)request->arguments[1] == FIONBIO &&
        call_read(request, request->arguments[2], &is_on, sizeof is_on))
        file->flags = is_on ? file->flags | O_NONBLOCK : file->flags & ~O_NONBLOCK;
}

static long handle_on_bus(supervisor *self, const call *request, open_file *file)
{
    struct stat status = dev_folder_status(self, file->bus);
    switch (request->type->kind) {
    case CALL_READ:
    case CALL_READV:
        return read_or_write(request, file, O_RDONLY);
    case CALL_WRITE:
    case CALL_WRITEV:
        return read_or_write(request, file, O_WRONLY);
    case CALL_IOCTL:
        note_nonblocking(request, file);
        return control(self, request, file);
    case CALL_FSTAT:
        return call_write(request, request->arguments[1], &status, sizeof status) ? 0 : -EFAULT;
    case CALL_LSEEK:
        return -ESPIPE;
    case CALL_GETDENTS:
        return -ENOTDIR;
    default:
        return -EINVAL;
    }
}

/*
 * The client may have inherited a descriptor of a real bus. If it has made itself undumpable, there
 * is no telling what it has opened, so it gets no I2C at all.
 */
static bool is_ioctl_on_host_bus(const call *request)
{
    if (request->type->kind != CALL_IOCTL ||
        ((unsigned)request->arguments[1] & ~0xFFU) != I2C_IOCTL_BASE)
        return false;
    struct stat status;
    if (stat(call_fd_path(request, (int)request->arguments[0]).text, &status) != 0)
        return errno == EACCES;
    return S_ISCHR(status.st_mode) && major(status.st_rdev) == I2C_MAJOR;
}

long handle_fd_call(supervisor *self, const call *request)
{
    open_file *file = descriptor_find(self, request, (int)request->arguments[0]);
    if (!file)
        return is_ioctl_on_host_bus(request) ? -EPERM : PASS_TO_KERNEL;
    switch (request->type->kind) {
    case CALL_DUP:
        return descriptor_duplicate(self, request, file, 0, false);
    case CALL_DUP2:
        return handle_dup2(self, request, file);
    case CALL_FCNTL:
        return handle_fcntl(self, request, file);
    default:
        return file->bus ? handle_on_bus(self, request, file)
                         : handle_on_folder(self, request, file);
    }
}
