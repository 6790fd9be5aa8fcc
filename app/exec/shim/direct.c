#include "exec/shim/direct.h"

#include "exec/node.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#if defined __x86_64__ && !defined __ILP32__

/*
 * The filter lets a call pass if its sixth argument is the address that it returns to. A constant
 * would not do, as it could stay in the register until another call. Returns a negative errno.
 */
static long make(direct_call call)
{
    register long fourth __asm__("r10") = call.arguments[3];
    register long fifth __asm__("r8") = call.arguments[4];
    __asm__ volatile("lea 1f(%%rip), %%r9\n\tsyscall\n1:"
                     : "+a"(call.number)
                     : "D"(call.arguments[0]), "S"(call.arguments[1]), "d"(call.arguments[2]),
                       "r"(fourth), "r"(fifth)
                     : "rcx", "r9", "r11", "memory");
    return call.number;
}

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

/* A name of digits alone may be a descriptor's in /proc, or a bus's in /dev/i2c. */
static bool looks_ordinary(const char *path)
{
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    return name[strspn(name, ".0123456789:")] && !starts_with(name, "i2c-") &&
           strcmp(name, "dev") != 0 && !starts_with(path, "/dev/") && !strstr(path, "proc/") &&
           !strstr(path, "sys/class") && !strstr(path, "sys/bus") && !strstr(path, "sys/dev");
}

/* To the kernel, a link to one of our buses leads nowhere. */
static bool is_link(int base, const char *path)
{
    char first;
    return make((direct_call){SYS_readlinkat, {base, (long)path, (long)&first, 1}}) > 0;
}

static long finish(long value)
{
    if (value < 0)
        errno = (int)-value;
    return value < 0 ? -1 : value;
}

bool direct_query(int base, const char *path, direct_call query, long *result)
{
    if (!path || !looks_ordinary(path))
        return false;
    long value = make(query);
    /* libc has ways round a call that a container forbids. */
    if (value == -ENOSYS || value == -EPERM || (value == -ENOENT && is_link(base, path)))
        return false;
    *result = finish(value);
    return true;
}

bool direct_open(int base, const char *path, int flags, mode_t mode, long *result)
{
    struct stat status = {0};
    int saved = errno;
    if (!direct_query(base, path, (direct_call){SYS_newfstatat, {base, (long)path, (long)&status}},
                      result))
        return false;
    errno = saved;
    /* A link or a node of the user's own may lead to a real bus, or to the nameless file of ours.
     */
    bool may_be_bus = S_ISCHR(status.st_mode) ? major(status.st_rdev) == I2C_MAJOR
                                              : *result == 0 && status.st_nlink == 0;
    if (may_be_bus)
        return false;
    *result = finish(make((direct_call){SYS_openat, {base, (long)path, flags, mode}}));
    return true;
}

#else

bool direct_query(int base, const char *path, direct_call query, long *result)
{
    (void)base, (void)path, (void)query, (void)result;
    return false;
}

bool direct_open(int base, const char *path, int flags, mode_t mode, long *result)
{
    (void)base, (void)path, (void)flags, (void)mode, (void)result;
    return false;
}

#endif
