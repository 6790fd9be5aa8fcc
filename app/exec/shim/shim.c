/*
 * A library that is preloaded into clients in front of umockdev's, and decides which calls that
 * one gets to see. It is built apart from the command, and embedded in it.
 *
 * Under the seccomp filter, umockdev is wanted for /sys alone. All else goes straight to libc, as
 * umockdev adds two system calls to every read and write, and aborts at the 51st open device.
 * A trapped call fails with EINTR if a signal comes before the supervisor has taken it up. Nothing
 * has happened by then, so the call is repeated where the kernel would not have failed.
 *
 * Without the filter, umockdev serves the device too. Its descriptors are then made write-only,
 * so that a read which umockdev does not intercept fails, and does not find an empty file.
 */
#include "exec/client.h"
#include "exec/node.h"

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

#define WRAP_IO(name, parameters, arguments)                                                       \
    ssize_t name parameters                                                                        \
    {                                                                                              \
        FIND_REAL(name, !has_filter());                                                            \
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
    FIND_REAL(ioctl, !has_filter());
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

#define OPEN_AND_RETURN(name, base, arguments)                                                     \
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
        OPEN_AND_RETURN(name, base, arguments);                                                    \
    }

#define WRAP_FORTIFIED_OPEN(name)                                                                  \
    int name(const char *path, int flags);                                                         \
    int name(const char *path, int flags)                                                          \
    {                                                                                              \
        OPEN_AND_RETURN(name, AT_FDCWD, (path, flags));                                            \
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
WRAP_FORTIFIED_OPEN(__open_2)
WRAP_FORTIFIED_OPEN(__open64_2)
WRAP_FOPEN(fopen)
WRAP_FOPEN(fopen64)

/* ---- Other calls on paths. For a relative one, umockdev would add a trapped readlink(). ---- */

#define WRAP_PATH(type, failure, name, parameters, arguments)                                      \
    type name parameters                                                                           \
    {                                                                                              \
        FIND_REAL(name, is_for_umockdev(path));                                                    \
        type result;                                                                               \
        while ((result = real arguments) == (failure) && errno == EINTR)                           \
            continue;                                                                              \
        return result;                                                                             \
    }

/* An absolute path ignores its base, but the filter lets these calls pass if the base is low. */
static int base_for(int at, const char *volatile path)
{
    return path && path[0] == '/' ? AT_FDCWD : at;
}

/* clang-format off */
WRAP_PATH(DIR *, NULL, opendir, (const char *path), (path))
WRAP_PATH(int, -1, access, (const char *path, int mode), (path, mode))
WRAP_PATH(int, -1, stat, (const char *path, struct stat *out), (path, out))
WRAP_PATH(int, -1, lstat, (const char *path, struct stat *out), (path, out))
WRAP_PATH(int, -1, stat64, (const char *path, struct stat64 *out), (path, out))
WRAP_PATH(int, -1, lstat64, (const char *path, struct stat64 *out), (path, out))
WRAP_PATH(ssize_t, -1, readlink, (const char *path, char *out, size_t size), (path, out, size))
WRAP_PATH(int, -1, faccessat, (int at, const char *path, int mode, int flags),
          (base_for(at, path), path, mode, flags))
WRAP_PATH(int, -1, fstatat, (int at, const char *path, struct stat *out, int flags),
          (base_for(at, path), path, out, flags))
WRAP_PATH(int, -1, fstatat64, (int at, const char *path, struct stat64 *out, int flags),
          (base_for(at, path), path, out, flags))
WRAP_PATH(int, -1, statx, (int at, const char *path, int flags, unsigned mask, struct statx *out),
          (base_for(at, path), path, flags, mask, out))
/* clang-format on */
