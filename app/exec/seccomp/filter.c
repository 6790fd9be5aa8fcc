#include "exec/seccomp/filter.h"

#include "exec/seccomp/calls.h"

#include <errno.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <signal.h>
#include <stdint.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <sys/wait.h>
#include <unistd.h>

/* Linux 5.19 added this. Without it, a signal would restart a call whose transfer has been made. */
#ifndef SECCOMP_FILTER_FLAG_WAIT_KILLABLE_RECV
#define SECCOMP_FILTER_FLAG_WAIT_KILLABLE_RECV (1UL << 5)
#endif

/* i386 and 32-bit Arm give ioctl() the same number. */
enum { COMPAT_IOCTL = 54, MAX_INSTRUCTIONS = 128 };

typedef enum label {
    NEXT,
    CHECK_IOCTL,
    CHECK_FD,
    CHECK_COMPAT,
    CHECK_DIRECT,
    ALLOW,
    NOTIFY,
    ABSENT,
    DENY,
    LABEL_COUNT
} label;

/* Until link_jumps(), a jump's targets are labels. */
typedef struct program {
    struct sock_filter code[MAX_INSTRUCTIONS];
    unsigned short size;
    unsigned short labels[LABEL_COUNT];
} program;

static void emit(program *self, uint16_t opcode, uint32_t operand)
{
    self->code[self->size++] = (struct sock_filter){.code = opcode, .k = operand};
}

static void jump(program *self, uint16_t test, uint32_t operand, label yes, label no)
{
    self->code[self->size++] =
        (struct sock_filter){BPF_JMP | test, (uint8_t)yes, (uint8_t)no, operand};
}

static void load(program *self, size_t offset)
{
    emit(self, BPF_LD | BPF_W | BPF_ABS, (uint32_t)offset);
}

static void place(program *self, label name)
{
    self->labels[name] = self->size;
}

static void place_verdict(program *self, label name, uint32_t verdict)
{
    place(self, name);
    emit(self, BPF_RET | BPF_K, verdict);
}

static void link_jumps(program *self)
{
    for (unsigned i = 0; i < self->size; i++) {
        struct sock_filter *each = &self->code[i];
        each->jt = each->jt == NEXT ? 0 : (uint8_t)(self->labels[each->jt] - i - 1);
        each->jf = each->jf == NEXT ? 0 : (uint8_t)(self->labels[each->jf] - i - 1);
    }
}

static void jump_on_i2c_request(program *self, label yes, label no)
{
    load(self, offsetof(struct seccomp_data, args[1]));
    emit(self, BPF_ALU | BPF_AND | BPF_K, ~0xFFU);
    jump(self, BPF_JEQ, I2C_IOCTL_BASE, yes, no);
}

static label check_for(const call_type *type)
{
    if (type->kind == CALL_IOCTL)
        return CHECK_IOCTL;
    bool opens = type->kind == CALL_OPEN || type->kind == CALL_OPEN2;
    return type->traits & HAS_FD && !opens ? CHECK_FD : CHECK_DIRECT;
}

static void assemble(program *self)
{
    load(self, offsetof(struct seccomp_data, arch));
    jump(self, BPF_JEQ, NATIVE_ARCH, NEXT, CHECK_COMPAT);
    load(self, offsetof(struct seccomp_data, nr));
    for (size_t i = 0; i < call_type_count; i++)
        jump(self, BPF_JEQ, (uint32_t)call_types[i].number, check_for(&call_types[i]), NEXT);
    /* A ring's requests pass no filter. Runtimes fall back to plain calls where there is none. */
    jump(self, BPF_JEQ, SYS_io_uring_setup, ABSENT, ALLOW);

    place(self, CHECK_IOCTL);
    jump_on_i2c_request(self, NOTIFY, NEXT);

    /* The comparison is unsigned, so it also traps AT_FDCWD. */
    place(self, CHECK_FD);
    load(self, offsetof(struct seccomp_data, args[0]));
    jump(self, BPF_JGE, FIRST_TRAPPED_FD, CHECK_DIRECT, NEXT);
    load(self, offsetof(struct seccomp_data, args[5]) + sizeof(uint32_t));
    jump(self, BPF_JEQ, TRAP_MARK, NOTIFY, ALLOW);

    /* The shim shows that a call is direct (shim/direct.h) by passing its return address. */
    place(self, CHECK_DIRECT);
    for (size_t half = 0; half < sizeof(uint64_t); half += sizeof(uint32_t)) {
        load(self, offsetof(struct seccomp_data, instruction_pointer) + half);
        emit(self, BPF_MISC | BPF_TAX, 0);
        load(self, offsetof(struct seccomp_data, args[5]) + half);
        jump(self, BPF_JEQ | BPF_X, 0, half ? ALLOW : NEXT, NOTIFY);
    }

    /* A 32-bit program is not served, but it cannot address a device on the host's buses. */
    place(self, CHECK_COMPAT);
    load(self, offsetof(struct seccomp_data, nr));
    jump(self, BPF_JEQ, COMPAT_IOCTL, NEXT, ALLOW);
    jump_on_i2c_request(self, DENY, ALLOW);

    place_verdict(self, ALLOW, SECCOMP_RET_ALLOW);
    place_verdict(self, NOTIFY, SECCOMP_RET_USER_NOTIF);
    place_verdict(self, ABSENT, SECCOMP_RET_ERRNO | ENOSYS);
    place_verdict(self, DENY, SECCOMP_RET_ERRNO | EPERM);
    link_jumps(self);
}

static int install(const struct sock_fprog *filter)
{
    /* The filter is no sandbox, so it does not ask for the slow speculation barriers of one. */
    return (int)syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER,
                        SECCOMP_FILTER_FLAG_NEW_LISTENER | SECCOMP_FILTER_FLAG_SPEC_ALLOW |
                            SECCOMP_FILTER_FLAG_WAIT_KILLABLE_RECV,
                        filter);
}

int filter_install(void)
{
    program assembled = {0};
    assemble(&assembled);
    struct sock_fprog filter = {assembled.size, assembled.code};
    int listener = install(&filter);
    /* Only a process without CAP_SYS_ADMIN has to give up setuid programs. */
    if (listener < 0 && errno == EACCES && prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0)
        listener = install(&filter);
    return listener;
}

static const char *explain(int failure)
{
    switch (failure) {
    case 0:
        return NULL;
    case EBUSY:
        return "another seccomp listener, such as an outer crtmcu, already has this process";
    case EINVAL:
        return "the seccomp filter needs Linux 5.19 or later";
    default:
        return "the kernel refuses the seccomp filter";
    }
}

/* The child reports through memory that is read as the supervisor will read a client's. */
const char *filter_obstacle(void)
{
    if (!NATIVE_ARCH)
        return "the seccomp filter is written for x86-64 and AArch64 only";
    volatile int failure = 0;
    int done[2];
    if (pipe(done) != 0)
        return explain(errno);
    pid_t child = fork();
    if (child == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        failure = filter_install() < 0 ? errno : 0;
        close(done[1]);
        for (;;)
            pause();
    }
    close(done[1]);
    char nothing;
    struct iovec both = {(void *)&failure, sizeof failure};
    bool is_readable = child > 0 && read(done[0], &nothing, 1) == 0 &&
                       process_vm_readv(child, &both, 1, &both, 1, 0) == sizeof failure;
    close(done[0]);
    if (child > 0 && kill(child, SIGKILL) == 0)
        waitpid(child, NULL, 0);
    return is_readable ? explain(failure) : "the kernel does not let crtmcu read a child's memory";
}
