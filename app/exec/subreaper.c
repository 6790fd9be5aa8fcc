#include "exec/subreaper.h"

#include "common/command.h"
#include "exec/seccomp/tracer.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { NS_PER_MS = 1000000, GRACE_SECONDS = 2, PARENT_DIED = SIGUSR1 };

static const int stop_signals[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};

static int status_of(int wait_status)
{
    return WIFSIGNALED(wait_status) ? STATUS_SIGNALLED + WTERMSIG(wait_status)
                                    : WEXITSTATUS(wait_status);
}

/* ---- In the subreaper ---- */

/* These count the fields of /proc/PID/stat from the end of the process's name. */
typedef enum stat_field { STAT_PARENT = 2, STAT_FLAGS = 7 } stat_field;

/* Returns 0 if the process is gone. */
static long read_stat(long pid, stat_field field)
{
    char text[256];
    snprintf(text, sizeof text, "/proc/%ld/stat", pid);
    FILE *file = fopen(text, "r");
    if (!file)
        return 0;
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    fclose(file);
    /* "PID (NAME) S PARENT", where the name may hold anything. */
    const char *at = strrchr(text, ')');
    for (int i = 0; at && i < (int)field; i++)
        at = strchr(at + 1, ' ');
    return at ? strtol(at, NULL, 10) : 0;
}

static size_t kill_children(void)
{
    DIR *processes = opendir("/proc");
    if (!processes)
        return 0;
    size_t count = 0;
    for (const struct dirent *entry; (entry = readdir(processes));) {
        long pid = strtol(entry->d_name, NULL, 10);
        if (pid > 0 && read_stat(pid, STAT_PARENT) == getpid() && kill((pid_t)pid, SIGKILL) == 0)
            count++;
    }
    closedir(processes);
    return count;
}

/* Each round's orphans are the next round's children. */
static void kill_descendants(void)
{
    for (size_t count; waitpid(-1, NULL, WNOHANG) >= 0 && (count = kill_children()) > 0;)
        while (count-- > 0)
            wait(NULL);
}

static int await_command(pid_t command, pid_t parent, const sigset_t *signals, tracer *tracing)
{
    bool is_stopping = false;
    while (getppid() == parent) {
        siginfo_t info;
        int number = sigwaitinfo(signals, &info);
        int status = 0;
        for (pid_t changed; (changed = waitpid(-1, &status, WNOHANG)) > 0;) {
            if (changed == command && !WIFSTOPPED(status))
                return status_of(status);
            tracer_handle(tracing, changed, status);
        }
        if (number == TRACER_SIGNAL) {
            if (info.si_pid == parent)
                tracer_answer(tracing, &info);
        } else if (number == SIGALRM) {
            kill(command, SIGKILL);
        } else if (number > 0 && number != PARENT_DIED && number != SIGCHLD &&
                   info.si_pid == parent) {
            kill(command, number);
            if (!is_stopping)
                alarm(GRACE_SECONDS);
            is_stopping = true;
        }
    }
    return STATUS_SIGNALLED + SIGKILL;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    (void)status;
    (void)type;
    (void)walk;
    remove(path);
    return 0;
}

/*
 * A killed crtmcu closes its files before its children get another parent. COMMAND can fail of that
 * in between, so the kernel's flag for an exiting process counts too.
 */
static bool has_died(pid_t parent)
{
    enum { PF_EXITING = 4 };
    return read_stat(parent, STAT_FLAGS) & PF_EXITING || getppid() != parent;
}

static int keep(const client *job, int channel, int answers, pid_t parent, sigset_t signals,
                const sigset_t *original_mask)
{
    sigaddset(&signals, SIGALRM);
    sigaddset(&signals, PARENT_DIED);
    sigaddset(&signals, TRACER_SIGNAL);
    sigprocmask(SIG_BLOCK, &signals, NULL);
    prctl(PR_SET_PDEATHSIG, PARENT_DIED);
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    testbed_paths paths;
    if (read(channel, &paths, sizeof paths) != sizeof paths)
        return STATUS_CANNOT_RUN;
    pid_t command = fork();
    if (command == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        sigprocmask(SIG_SETMASK, original_mask, NULL);
        client_exec(job, &paths, channel);
    }
    close(channel);
    if (command < 0) {
        print_error("cannot run %s: %s", job->command[0], strerror(errno));
        return STATUS_CANNOT_RUN;
    }
    tracer tracing = {.answers = answers};
    int status = await_command(command, parent, &signals, &tracing);
    free(tracing.calls);
    kill_descendants();
    if (has_died(parent))
        nftw(paths.root, remove_entry, 8, FTW_DEPTH | FTW_PHYS | FTW_MOUNT);
    return status;
}

/* ---- In crtmcu ---- */

void block_stop_signals(sigset_t *signals, sigset_t *original_mask)
{
    sigemptyset(signals);
    sigaddset(signals, SIGCHLD);
    for (size_t i = 0; i < sizeof stop_signals / sizeof stop_signals[0]; i++) {
        /* What nohup ignores stays ignored. */
        struct sigaction action;
        if (sigaction(stop_signals[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN)
            sigaddset(signals, stop_signals[i]);
    }
    sigprocmask(SIG_BLOCK, signals, original_mask);
}

bool subreaper_open(subreaper *self, const client *job)
{
    *self = (subreaper){.channel = -1, .answers = -1};
    int channel[2];
    int answers[2];
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, channel) != 0 ||
        pipe2(answers, O_CLOEXEC) != 0)
        return REPORT_ERROR("cannot make a pipe: %s", strerror(errno));
    sigset_t original_mask;
    block_stop_signals(&self->signals, &original_mask);
    /* If it came ignored, there would be no status to wait for. */
    signal(SIGCHLD, SIG_DFL);
    pid_t parent = getpid();
    self->pid = fork();
    if (self->pid == 0) {
        close(channel[0]);
        close(answers[0]);
        _exit(keep(job, channel[1], answers[1], parent, self->signals, &original_mask));
    }
    if (self->pid < 0)
        print_error("cannot start a process: %s", strerror(errno));
    close(channel[1]);
    close(answers[1]);
    self->channel = channel[0];
    self->answers = answers[0];
    signal(SIGPIPE, SIG_IGN);
    return self->pid > 0;
}

void subreaper_close_channel(subreaper *self)
{
    if (self->channel >= 0)
        close(self->channel);
    self->channel = -1;
}

bool subreaper_start_command(subreaper *self, const testbed_paths *paths)
{
    /* A Ctrl-C while the firmware booted came before there was a COMMAND to get it. */
    siginfo_t info;
    int number = sigtimedwait(&self->signals, &info, &(struct timespec){0});
    if (number > 0 && number != SIGCHLD) {
        self->early_signal = number;
        return false;
    }
    return write(self->channel, paths, sizeof *paths) == sizeof *paths ||
           REPORT_ERROR("cannot start the command: %s", strerror(errno));
}

bool subreaper_wait(subreaper *self, long milliseconds, int *status)
{
    siginfo_t info;
    struct timespec timeout = {.tv_nsec = milliseconds * NS_PER_MS};
    int number = sigtimedwait(&self->signals, &info, &timeout);
    /* COMMAND has had the terminal's own already, and may choose to go on. */
    bool is_typed = (number == SIGINT || number == SIGQUIT) && info.si_code == SI_KERNEL;
    if (number > 0 && number != SIGCHLD && !is_typed) {
        kill(self->pid, number);
        self->was_stopped = true;
    }
    int wait_status = 0;
    if (waitpid(self->pid, &wait_status, WNOHANG) != self->pid)
        return false;
    self->pid = 0;
    *status = self->early_signal ? STATUS_SIGNALLED + self->early_signal : status_of(wait_status);
    self->was_stopped |= self->early_signal || *status == STATUS_SIGNALLED + SIGINT;
    return true;
}

void subreaper_close(subreaper *self)
{
    subreaper_close_channel(self);
    if (self->pid > 0)
        waitpid(self->pid, NULL, 0);
    if (self->answers >= 0)
        close(self->answers);
}
