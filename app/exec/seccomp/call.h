/* One trapped system call: the memory and descriptors of the thread that made it, and the reply. */
#ifndef APP_EXEC_SECCOMP_CALL_H
#define APP_EXEC_SECCOMP_CALL_H

#include "exec/seccomp/calls.h"

#include <limits.h>
#include <stdint.h>
#include <sys/types.h>

typedef struct call {
    int listener;
    uint64_t id;
    pid_t thread;
    const call_type *type;
    uint64_t arguments[6];
} call;

/* A handler's result is the call's value, a negative errno, or one of these. */
#define PASS_TO_KERNEL LONG_MIN
#define REPLY_LATER (LONG_MIN + 1)

/* Waits for the next call. Returns false if a signal has withdrawn it. */
bool call_receive(call *self, int listener);
void call_reply(const call *self, long result);

/* Returns false if the thread has been killed, after which its number may be another's. */
bool call_is_waiting(const call *self);

/* These return false unless all of the bytes could be copied. */
bool call_read(const call *self, uint64_t address, void *bytes, size_t size);
bool call_write(const call *self, uint64_t address, const void *bytes, size_t size);
bool call_read_path(const call *self, uint64_t address, char path[PATH_MAX]);

/* Names one of the thread's descriptors in /proc. AT_FDCWD stands for its working folder. */
typedef struct proc_path {
    char text[48];
} proc_path;

proc_path call_fd_path(const call *self, int fd);

enum { LOWEST_FREE_FD = -1 };

/* Gives the thread a copy of `ours` as descriptor `number`. Returns that, or a negative errno. */
int call_add_fd(const call *self, int ours, int number, bool closes_on_exec);

#endif
