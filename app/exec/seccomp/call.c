#include "exec/seccomp/call.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/seccomp.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/uio.h>

/* This divides every page size, so an aligned piece is either all mapped or not at all. */
enum { PATH_PIECE = 256 };

bool call_receive(call *self, int listener)
{
    struct seccomp_notif notice = {0};
    if (ioctl(listener, SECCOMP_IOCTL_NOTIF_RECV, &notice) != 0)
        return false;
    *self = (call){listener, notice.id, (pid_t)notice.pid, call_type_of(notice.data.nr), {0}};
    memcpy(self->arguments, notice.data.args, sizeof self->arguments);
    return true;
}

void call_reply(const call *self, long result)
{
    struct seccomp_notif_resp reply = {.id = self->id};
    if (result == REPLY_LATER)
        return;
    if (result == PASS_TO_KERNEL)
        reply.flags = SECCOMP_USER_NOTIF_FLAG_CONTINUE;
    else if (result < 0)
        reply.error = (int)result;
    else
        reply.val = result;
    /* This fails only if the thread has been killed. */
    ioctl(self->listener, SECCOMP_IOCTL_NOTIF_SEND, &reply);
}

bool call_is_waiting(const call *self)
{
    return ioctl(self->listener, SECCOMP_IOCTL_NOTIF_ID_VALID, &self->id) == 0;
}

static struct iovec remote(uint64_t address, size_t size)
{
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): the address is in another process. */
    return (struct iovec){(void *)(uintptr_t)address, size};
}

bool call_read(const call *self, uint64_t address, void *bytes, size_t size)
{
    struct iovec ours = {bytes, size};
    struct iovec theirs = remote(address, size);
    return process_vm_readv(self->thread, &ours, 1, &theirs, 1, 0) == (ssize_t)size;
}

bool call_write(const call *self, uint64_t address, const void *bytes, size_t size)
{
    struct iovec ours = {(void *)bytes, size};
    struct iovec theirs = remote(address, size);
    return call_is_waiting(self) &&
           process_vm_writev(self->thread, &ours, 1, &theirs, 1, 0) == (ssize_t)size;
}

bool call_read_path(const call *self, uint64_t address, char path[PATH_MAX])
{
    for (size_t done = 0; done < PATH_MAX;) {
        size_t size = PATH_PIECE - (address + done) % PATH_PIECE;
        if (size > PATH_MAX - done)
            size = PATH_MAX - done;
        if (!call_read(self, address + done, path + done, size))
            return false;
        if (memchr(path + done, '\0', size))
            return true;
        done += size;
    }
    return false;
}

proc_path call_fd_path(const call *self, int fd)
{
    proc_path path;
    if (fd == AT_FDCWD)
        snprintf(path.text, sizeof path.text, "/proc/%d/cwd", self->thread);
    else
        snprintf(path.text, sizeof path.text, "/proc/%d/fd/%d", self->thread, fd);
    return path;
}

int call_add_fd(const call *self, int ours, int number, bool closes_on_exec)
{
    struct seccomp_notif_addfd request = {
        .id = self->id, .srcfd = (uint32_t)ours, .newfd_flags = closes_on_exec ? O_CLOEXEC : 0};
    if (number != LOWEST_FREE_FD) {
        request.flags = SECCOMP_ADDFD_FLAG_SETFD;
        request.newfd = (uint32_t)number;
    }
    int added = ioctl(self->listener, SECCOMP_IOCTL_NOTIF_ADDFD, &request);
    return added < 0 ? -errno : added;
}
