/* The system calls that can concern /dev/i2c-N. The filter and its supervisor share this table. */
#ifndef APP_EXEC_SECCOMP_CALLS_H
#define APP_EXEC_SECCOMP_CALLS_H

#include <linux/audit.h>
#include <stdbool.h>
#include <stddef.h>

#if defined __x86_64__ && !defined __ILP32__
#define NATIVE_ARCH AUDIT_ARCH_X86_64
#elif defined __aarch64__ && !defined __AARCH64EB__
#define NATIVE_ARCH AUDIT_ARCH_AARCH64
#else
#define NATIVE_ARCH 0 /* The filter is not used on other processors. */
#endif

enum {
    /*
     * A filter sees only a call's registers. Descriptors of the device get numbers from here up,
     * so that it can let calls on all lower ones pass. This leaves room below select()'s 1024.
     */
    FIRST_TRAPPED_FD = 512,
    /*
     * Where dup2() has forced a lower number, the tracer puts this in the upper half of a call's
     * sixth argument, which none of these calls uses. The filter then traps that call too.
     */
    TRAP_MARK = 0x49324321,
    /* The requests of i2c-dev are 0x0700 to 0x07FF. */
    I2C_IOCTL_BASE = 0x0700
};

typedef enum call_kind {
    /* These take a descriptor. */
    CALL_READ,
    CALL_WRITE,
    CALL_READV,
    CALL_WRITEV,
    CALL_IOCTL,
    CALL_FSTAT,
    CALL_LSEEK,
    CALL_FCNTL,
    CALL_DUP,
    CALL_DUP2,
    CALL_GETDENTS,
    CALL_UNSUPPORTED, /* A character device answers EINVAL. */
    /* These take a path. */
    CALL_OPEN,
    CALL_OPEN2,
    CALL_CREAT,
    CALL_STAT,
    CALL_STATX,
    CALL_ACCESS,
    CALL_READLINK,
    CALL_GETXATTR,
    CALL_LISTXATTR,
    CALL_CHMOD
} call_kind;

enum {
    HAS_FD = 1,     /* The first argument is a descriptor: the file's, or the base of the path. */
    HAS_OFFSET = 2, /* The fourth is a file offset. */
    HAS_FLAGS = 4,  /* The fourth holds AT_ flags. */
    NO_FOLLOW = 8   /* A symbolic link at the end of the path is not followed. */
};

typedef struct call_type {
    int number;
    call_kind kind;
    unsigned traits;
} call_type;

extern const call_type call_types[];
extern const size_t call_type_count;

/* Returns NULL for a call that is never trapped. */
const call_type *call_type_of(long number);

static inline bool call_takes_path(const call_type *type)
{
    return type->kind >= CALL_OPEN;
}

#endif
