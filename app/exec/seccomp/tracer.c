#include "exec/seccomp/tracer.h"

#include "exec/node.h"
#include "exec/seccomp/calls.h"

#include <dirent.h>
#include <elf.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ptrace.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <sys/user.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    OPTIONS = PTRACE_O_TRACESYSGOOD | PTRACE_O_TRACEFORK | PTRACE_O_TRACEVFORK |
              PTRACE_O_TRACECLONE | PTRACE_O_TRACEEXEC,
    SYSCALL_STOP = SIGTRAP | 0x80
};

typedef struct traced_call {
    pid_t thread;
    bool may_close; /* It may close a descriptor. */
    bool is_marked;
    uint64_t sixth_argument; /* as it was before the mark */
} traced_call;

bool tracer_request(tracer_link link, pid_t thread)
{
    bool is_traced = false;
    return sigqueue(link.process, TRACER_SIGNAL, (union sigval){.sival_int = thread}) == 0 &&
           read(link.answers, &is_traced, sizeof is_traced) == sizeof is_traced && is_traced;
}

/* Returns true if it found a thread that was not traced yet. */
static bool seize_threads(pid_t member)
{
    char path[32];
    snprintf(path, sizeof path, "/proc/%d/task", member);
    DIR *threads = opendir(path);
    if (!threads)
        return false;
    bool any = false;
    for (const struct dirent *entry; (entry = readdir(threads));) {
        pid_t thread = (pid_t)strtol(entry->d_name, NULL, 10);
        if (thread > 0 && ptrace(PTRACE_SEIZE, thread, 0L, (long)OPTIONS) == 0)
            any |= ptrace(PTRACE_INTERRUPT, thread, 0L, 0L) == 0;
    }
    closedir(threads);
    return any;
}

void tracer_answer(tracer *self, const siginfo_t *request)
{
    pid_t thread = request->si_value.sival_int;
    while (seize_threads(thread))
        continue;
    /* This succeeds only for a thread that this process traces, since now or earlier. */
    bool is_traced = ptrace(PTRACE_INTERRUPT, thread, 0L, 0L) == 0;
    if (write(self->answers, &is_traced, sizeof is_traced) < 0)
        return;
}

static bool is_served(pid_t thread, long fd)
{
    static const char node[] = "/memfd:" NODE_NAME " ";
    char path[48];
    char target[sizeof node] = "";
    snprintf(path, sizeof path, "/proc/%d/fd/%ld", thread, fd);
    return fd >= 0 && fd < FIRST_TRAPPED_FD && readlink(path, target, sizeof target - 1) > 0 &&
           (strcmp(target, node) == 0 || strcmp(target, "/dev") == 0);
}

static bool needs_tracing(pid_t thread)
{
    char path[32];
    snprintf(path, sizeof path, "/proc/%d/fd", thread);
    DIR *descriptors = opendir(path);
    if (!descriptors)
        return false;
    bool found = false;
    for (const struct dirent *entry; !found && (entry = readdir(descriptors));)
        found = entry->d_name[0] != '.' && is_served(thread, strtol(entry->d_name, NULL, 10));
    closedir(descriptors);
    return found;
}

static void set_sixth_argument(pid_t thread, uint64_t value)
{
#if NATIVE_ARCH
    struct user_regs_struct registers;
    struct iovec set = {&registers, sizeof registers};
    if (ptrace(PTRACE_GETREGSET, thread, (long)NT_PRSTATUS, &set) != 0)
        return;
#ifdef __x86_64__
    registers.r9 = value;
#else
    registers.regs[5] = value;
#endif
    ptrace(PTRACE_SETREGSET, thread, (long)NT_PRSTATUS, &set);
#else
    (void)thread;
    (void)value;
#endif
}

static void enter(tracer *self, pid_t thread, long number, const uint64_t *arguments)
{
    const call_type *type = call_type_of(number);
    bool is_dup2 = type && type->kind == CALL_DUP2;
    traced_call entered = {.thread = thread,
                           .may_close = number == SYS_close || number == SYS_close_range || is_dup2,
                           .is_marked = type && type->traits & HAS_FD &&
                                        is_served(thread, (int)arguments[0]),
                           .sixth_argument = arguments[5]};
    if (!entered.may_close && !entered.is_marked)
        return;
    traced_call *grown = realloc(self->calls, (self->count + 1) * sizeof *grown);
    if (!grown)
        return;
    self->calls = grown;
    self->calls[self->count++] = entered;
    if (entered.is_marked)
        set_sixth_argument(thread, (uint64_t)TRAP_MARK << 32 | (uint32_t)arguments[5]);
}

/* Removes the thread's call from the list. The result is zeroed if it had none. */
static traced_call take_call(tracer *self, pid_t thread)
{
    for (size_t i = 0; i < self->count; i++) {
        traced_call found = self->calls[i];
        if (found.thread == thread) {
            self->calls[i] = self->calls[--self->count];
            return found;
        }
    }
    return (traced_call){0};
}

/* Returns true if the thread may have closed a descriptor. */
static bool handle_syscall_stop(tracer *self, pid_t thread)
{
    struct __ptrace_syscall_info info = {0};
    traced_call ended = take_call(self, thread);
    ptrace(PTRACE_GET_SYSCALL_INFO, thread, sizeof info, &info);
    if (info.op == PTRACE_SYSCALL_INFO_ENTRY && info.arch == NATIVE_ARCH)
        enter(self, thread, (long)info.entry.nr, info.entry.args);
    if (info.op != PTRACE_SYSCALL_INFO_EXIT)
        return false;
    if (ended.is_marked)
        set_sixth_argument(thread, ended.sixth_argument);
    return ended.may_close;
}

void tracer_handle(tracer *self, pid_t thread, int wait_status)
{
    int event = wait_status >> 16;
    if (!WIFSTOPPED(wait_status) || event == PTRACE_EVENT_EXEC)
        take_call(self, thread);
    if (!WIFSTOPPED(wait_status))
        return;
    int number = WSTOPSIG(wait_status);
    bool may_have_closed =
        number == SYSCALL_STOP ? handle_syscall_stop(self, thread) : event == PTRACE_EVENT_EXEC;
    if (may_have_closed && !needs_tracing(thread))
        ptrace(PTRACE_DETACH, thread, 0L, 0L);
    else if (event == PTRACE_EVENT_STOP && number != SIGTRAP)
        ptrace(PTRACE_LISTEN, thread, 0L, 0L); /* Job control has stopped it. */
    else
        ptrace(PTRACE_SYSCALL, thread, 0L, event || number == SYSCALL_STOP ? 0L : (long)number);
}
