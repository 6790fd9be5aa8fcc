/*
 * A library that is preloaded into clients in front of umockdev's, and decides which calls that
 * one gets to see. It is built apart from the command, and embedded in it.
 *
 * Under the seccomp filter, umockdev is wanted for /sys alone. All else goes straight to libc, as
 * umockdev adds two system calls to every read and write, and aborts at the 51st open device.
 * Calls on ordinary paths also bypass the filter (direct.h).
 *
 * A trapped call fails with EINTR if a signal comes before the supervisor has taken it up. Nothing
 * has happened by then, so the call is repeated where the kernel would not have failed.
 *
 * Without the filter, umockdev serves the device too. Its descriptors are then made write-only,
 * so that a read which umockdev does not intercept fails, and does not find an empty file.
 */
#include "exec/client.h"
#include "exec/node.h"
#include "exec/shim/direct.h"

#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <gnu/lib-names.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/xattr.h>
#include <unistd.h>

static bool has_filter(void)
{
    static _Atomic int known = -1;
    if (known < 0) {
        const char *method = getenv(METHOD_VARIABLE);
        known = method && strcmp(method, METHOD_SECCOMP) == 0;
    }
    return known;
}

typedef void any_function(void);

/* `cache` holds libc's function and then the next preload's. */
static any_function *find(any_function *_Atomic cache[2], const char *name, bool wants_umockdev)
{
    if (!cache[wants_umockdev]) {
        int saved = errno;
        void *library = wants_umockdev ? RTLD_NEXT : dlopen(LIBC_SO, RTLD_LAZY | RTLD_NOLOAD);
        cache[wants_umockdev] = __extension__(any_function *) dlsym(library, name);
        errno = saved;
    }
    return cache[wants_umockdev];
}

/* Declares `real`, the function that the wrapper of `name` is to call. */
#define FIND_REAL(name, wants_umockdev)                                                            \
    static any_function *_Atomic cache[2];                                                         \
    __typeof__(name) *real = (__typeof__(name) *)find(cache, #name, wants_umockdev)

/* libudev opens "sys" from a descriptor of the root. */
static bool is_for_umockdev(const char *volatile path)
{
    return !has_filter() || (path && strncmp(path + (path[0] == '/'), "sys", 3) == 0);
}

static bool is_node(int fd)
{
    int saved = errno;
    bool is_sealed = fcntl(fd, F_GET_SEALS) == NODE_SEALS;
    errno = saved;
    return is_sealed;
}

/* ---- Calls on descriptors ---- */

/* umockdev goes by the number alone, although dup2() may have put another file there. */
static bool is_served_by_umockdev(int fd)
{
    return !has_filter() && is_node(fd);
}

#define WRAP_IO(name, parameters, arguments)                                                       \
    ssize_t name parameters                                                                        \
    {                                                                                              \
        FIND_REAL(name, is_served_by_umockdev(fd));                                                \
        ssize_t result;                                                                            \
        while ((result = real arguments) < 0 && errno == EINTR && is_node(fd))                     \
            continue;                                                                              \
        return result;                                                                             \
    }

WRAP_IO(read, (int fd, void *bytes, size_t size), (fd, bytes, size))
WRAP_IO(write, (int fd, const void *bytes, size_t size), (fd, bytes, size))

/* This is read() in a program that was built with _FORTIFY_SOURCE. umockdev lacks it. */
ssize_t checked_read(int fd, void *bytes, size_t size, size_t room) __asm__("__read_chk");

ssize_t checked_read(int fd, void *bytes, size_t size, size_t room)
{
    static any_function *_Atomic cache[2];
    if (size <= room)
        return read(fd, bytes, size);
    /* libc reports the overflow. */
    return ((__typeof__(checked_read) *)find(cache, "__read_chk", false))(fd, bytes, size, room);
}

int ioctl(int fd, unsigned long request, ...)
{
    FIND_REAL(ioctl, is_served_by_umockdev(fd));
    va_list rest;
    va_start(rest, request);
    void *argument = va_arg(rest, void *);
    va_end(rest);
    int result;
    while ((result = real(fd, request, argument)) < 0 && errno == EINTR && is_node(fd))
        continue;
    return result;
}

/* ---- Opening ---- */

/* Opening a FIFO waits for its other end, so a signal may rightly interrupt that. */
static bool should_open_again(int base, const char *path)
{
    if (errno != EINTR)
        return false;
    struct stat status;
    bool is_fifo = fstatat(base, path, &status, 0) == 0 && S_ISFIFO(status.st_mode);
    errno = EINTR;
    return !is_fifo;
}

/* These are direct system calls, as umockdev must keep its record of the descriptor. */
static int guard(int fd)
{
    struct stat status;
    if (fd < 0 || has_filter() || !is_node(fd) || fstat(fd, &status) != 0 || status.st_size != 0)
        return fd;
    char path[32];
    snprintf(path, sizeof path, "/proc/self/fd/%d", fd);
    long write_only = syscall(SYS_openat, AT_FDCWD, path, O_WRONLY | O_CLOEXEC);
    if (write_only < 0) {
        int failure = errno;
        close(fd);
        errno = failure;
        return -1;
    }
    syscall(SYS_dup3, write_only, fd, fcntl(fd, F_GETFD) & FD_CLOEXEC ? O_CLOEXEC : 0);
    syscall(SYS_close, write_only);
    return fd;
}

#define OPEN_AND_RETURN(name, base, mode, arguments)                                               \
    long result;                                                                                   \
    if (!is_for_umockdev(path) && direct_open(base, path, flags, mode, &result))                   \
        return (int)result;                                                                        \
    FIND_REAL(name, is_for_umockdev(path));                                                        \
    int fd;                                                                                        \
    while ((fd = real arguments) < 0 && should_open_again(base, path))                             \
        continue;                                                                                  \
    return guard(fd)

#define WRAP_OPEN(name, base, parameters, arguments)                                               \
    int name parameters                                                                            \
    {                                                                                              \
        va_list rest;                                                                              \
        va_start(rest, flags);                                                                     \
        bool has_mode = flags & O_CREAT || (flags & O_TMPFILE) == O_TMPFILE;                       \
        mode_t mode = has_mode ? va_arg(rest, mode_t) : 0;                                         \
        va_end(rest);                                                                              \
        OPEN_AND_RETURN(name, base, mode, arguments);                                              \
    }

#define WRAP_FORTIFIED_OPEN(name, base, parameters, arguments)                                     \
    int name parameters;                                                                           \
    int name parameters                                                                            \
    {                                                                                              \
        OPEN_AND_RETURN(name, base, 0, arguments);                                                 \
    }

#define WRAP_FOPEN(name)                                                                           \
    FILE *name(const char *path, const char *mode)                                                 \
    {                                                                                              \
        FIND_REAL(name, is_for_umockdev(path));                                                    \
        FILE *file;                                                                                \
        while (!(file = real(path, mode)) && should_open_again(AT_FDCWD, path))                    \
            continue;                                                                              \
        if (!file || guard(fileno(file)) >= 0)                                                     \
            return file;                                                                           \
        fclose(file);                                                                              \
        return NULL;                                                                               \
    }

WRAP_OPEN(open, AT_FDCWD, (const char *path, int flags, ...), (path, flags, mode))
WRAP_OPEN(open64, AT_FDCWD, (const char *path, int flags, ...), (path, flags, mode))
WRAP_OPEN(openat, at, (int at, const char *path, int flags, ...), (at, path, flags, mode))
WRAP_OPEN(openat64, at, (int at, const char *path, int flags, ...), (at, path, flags, mode))
WRAP_FORTIFIED_OPEN(__open_2, AT_FDCWD, (const char *path, int flags), (path, flags))
WRAP_FORTIFIED_OPEN(__open64_2, AT_FDCWD, (const char *path, int flags), (path, flags))
WRAP_FORTIFIED_OPEN(__openat_2, at, (int at, const char *path, int flags), (at, path, flags))
WRAP_FORTIFIED_OPEN(__openat64_2, at, (int at, const char *path, int flags), (at, path, flags))
WRAP_FOPEN(fopen)
WRAP_FOPEN(fopen64)

/* ---- Other calls on paths. For a relative one, umockdev would add a trapped readlink(). ---- */

DIR *opendir(const char *name)
{
    FIND_REAL(opendir, is_for_umockdev(name));
    DIR *folder;
    while (!(folder = real(name)) && errno == EINTR)
        continue;
    return folder;
}

/* The last arguments are the number and the arguments of the system call that does the same. */
#define WRAP_QUERY(type, name, base, parameters, arguments, number, ...)                           \
    type name parameters                                                                           \
    {                                                                                              \
        long result;                                                                               \
        if (!is_for_umockdev(path) &&                                                              \
            direct_query(base, path, (direct_call){number, {__VA_ARGS__}}, &result))               \
            return (type)result;                                                                   \
        FIND_REAL(name, is_for_umockdev(path));                                                    \
        while ((result = real arguments) < 0 && errno == EINTR)                                    \
            continue;                                                                              \
        return (type)result;                                                                       \
    }

/* An absolute path ignores its base, but the filter lets these calls pass if the base is low. */
static int base_for(int at, const char *volatile path)
{
    return path && path[0] == '/' ? AT_FDCWD : at;
}

/* 32-bit processors call it otherwise, but make no direct calls. */
#ifndef SYS_newfstatat
#define SYS_newfstatat SYS_fstatat64
#endif

#define WRAP_STAT(name, status, flags)                                                             \
    WRAP_QUERY(int, name, AT_FDCWD, (const char *path, struct status *out), (path, out),           \
               SYS_newfstatat, AT_FDCWD, (long)path, (long)out, flags)

#define WRAP_FSTATAT(name, status)                                                                 \
    WRAP_QUERY(int, name, at, (int at, const char *path, struct status *out, int flags),           \
               (base_for(at, path), path, out, flags), SYS_newfstatat, at, (long)path, (long)out,  \
               flags)

#define WRAP_GETXATTR(name)                                                                        \
    WRAP_QUERY(ssize_t, name, AT_FDCWD,                                                            \
               (const char *path, const char *key, void *out, size_t size),                        \
               (path, key, out, size), SYS_##name, (long)path, (long)key, (long)out, (long)size)

/* clang-format off */
WRAP_STAT(stat, stat, 0)
WRAP_STAT(stat64, stat64, 0)
WRAP_STAT(lstat, stat, AT_SYMLINK_NOFOLLOW)
WRAP_STAT(lstat64, stat64, AT_SYMLINK_NOFOLLOW)
WRAP_FSTATAT(fstatat, stat)
WRAP_FSTATAT(fstatat64, stat64)
WRAP_GETXATTR(getxattr)
WRAP_GETXATTR(lgetxattr)
WRAP_QUERY(int, statx, at, (int at, const char *path, int flags, unsigned mask, struct statx *out),
           (base_for(at, path), path, flags, mask, out),
           SYS_statx, at, (long)path, flags, mask, (long)out)
WRAP_QUERY(int, access, AT_FDCWD, (const char *path, int mode), (path, mode),
           SYS_faccessat, AT_FDCWD, (long)path, mode)
WRAP_QUERY(int, faccessat, at, (int at, const char *path, int mode, int flags),
           (base_for(at, path), path, mode, flags),
           SYS_faccessat2, at, (long)path, mode, flags)
WRAP_QUERY(ssize_t, readlink, AT_FDCWD, (const char *path, char *out, size_t size),
           (path, out, size),
           SYS_readlinkat, AT_FDCWD, (long)path, (long)out, (long)size)
/* clang-format on */
