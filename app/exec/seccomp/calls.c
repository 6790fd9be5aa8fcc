#include "exec/seccomp/calls.h"

#include <sys/syscall.h>

/* The filter compares in this order, so the most frequent come first. */
const call_type call_types[] = {
    {SYS_read, CALL_READ, HAS_FD},
    {SYS_write, CALL_WRITE, HAS_FD},
#ifdef SYS_newfstatat
    {SYS_newfstatat, CALL_STAT, HAS_FD | HAS_FLAGS},
    {SYS_fstat, CALL_FSTAT, HAS_FD},
#endif
    {SYS_lseek, CALL_LSEEK, HAS_FD},
    {SYS_pread64, CALL_READ, HAS_FD | HAS_OFFSET},
    {SYS_pwrite64, CALL_WRITE, HAS_FD | HAS_OFFSET},
    {SYS_readv, CALL_READV, HAS_FD},
    {SYS_writev, CALL_WRITEV, HAS_FD},
    {SYS_fcntl, CALL_FCNTL, HAS_FD},
    {SYS_ioctl, CALL_IOCTL, HAS_FD},
    {SYS_openat, CALL_OPEN, HAS_FD},
    {SYS_statx, CALL_STATX, HAS_FD},
    {SYS_getdents64, CALL_GETDENTS, HAS_FD},
    {SYS_preadv, CALL_READV, HAS_FD | HAS_OFFSET},
    {SYS_pwritev, CALL_WRITEV, HAS_FD | HAS_OFFSET},
    {SYS_preadv2, CALL_READV, HAS_FD},
    {SYS_pwritev2, CALL_WRITEV, HAS_FD},
    {SYS_dup, CALL_DUP, HAS_FD},
    {SYS_dup3, CALL_DUP2, HAS_FD},
    {SYS_fsync, CALL_UNSUPPORTED, HAS_FD},
    {SYS_fdatasync, CALL_UNSUPPORTED, HAS_FD},
    {SYS_ftruncate, CALL_UNSUPPORTED, HAS_FD},
    {SYS_sendfile, CALL_UNSUPPORTED, HAS_FD},
    {SYS_splice, CALL_UNSUPPORTED, HAS_FD},
    {SYS_copy_file_range, CALL_UNSUPPORTED, HAS_FD},
    {SYS_openat2, CALL_OPEN2, HAS_FD},
    {SYS_faccessat, CALL_ACCESS, HAS_FD},
    {SYS_faccessat2, CALL_ACCESS, HAS_FD | HAS_FLAGS},
    {SYS_readlinkat, CALL_READLINK, HAS_FD | NO_FOLLOW},
    {SYS_fchmodat, CALL_CHMOD, HAS_FD},
    {SYS_getxattr, CALL_GETXATTR, 0},
    {SYS_lgetxattr, CALL_GETXATTR, NO_FOLLOW},
    {SYS_listxattr, CALL_LISTXATTR, 0},
    {SYS_llistxattr, CALL_LISTXATTR, NO_FOLLOW},
#ifdef __x86_64__
    {SYS_dup2, CALL_DUP2, HAS_FD},
    {SYS_open, CALL_OPEN, 0},
    {SYS_creat, CALL_CREAT, 0},
    {SYS_stat, CALL_STAT, 0},
    {SYS_lstat, CALL_STAT, NO_FOLLOW},
    {SYS_access, CALL_ACCESS, 0},
    {SYS_readlink, CALL_READLINK, NO_FOLLOW},
    {SYS_chmod, CALL_CHMOD, 0},
#endif
};

const size_t call_type_count = sizeof call_types / sizeof call_types[0];

const call_type *call_type_of(long number)
{
    for (size_t i = 0; i < call_type_count; i++)
        if (call_types[i].number == number)
            return &call_types[i];
    return NULL;
}
