/*
 * Each child has a socket to the parent. It sends one byte when it can do no more before its turn,
 * gets one when that has come, and sends its result as it ends.
 */
/* NOLINTNEXTLINE(bugprone-reserved-identifier): for sched_getaffinity() */
#define _GNU_SOURCE

#include "common/jobs.h"

#include "common/command.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

/* Children that wait for a slow one before them take memory, so the queue is bounded. */
enum { MAX_LIMIT = 256, MAX_WAITING = 64, QUEUE_SIZE = MAX_LIMIT + MAX_WAITING };

enum { POLL_MS = 100, STREAMS = 2 };

typedef struct queued_job {
    job job;
    pid_t child; /* 0 if there is none */
    int socket;
    int start_errno; /* why there is no child, for a job that has work */
    bool is_waiting;
    bool has_turn;
    bool was_told_to_stop;
} queued_job;

static struct {
    size_t limit;
    size_t count;
    queued_job jobs[QUEUE_SIZE]; /* the oldest first */
    bool is_finishing;
} queue = {.limit = 1};

/* This is only set in a child. The arrays are for standard output and standard error. */
static struct {
    bool awaits_turn;
    int socket;
    FILE *held[STREAMS]; /* Both go to the first if they are the same file. */
    int originals[STREAMS];
} own;

/* A container or taskset may allow fewer than there are. */
static long processor_count(void)
{
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return CPU_COUNT(&allowed);
#endif
    return sysconf(_SC_NPROCESSORS_ONLN);
}

bool jobs_set_limit(const char *text, app_error *error)
{
    char *end = NULL;
    long limit = text ? strtol(text, &end, 10) : processor_count();
    if (text && (*end || limit < 1))
        return FAIL(error, "--jobs %.40s: give a whole number from 1 up, as in --jobs 4", text);
    queue.limit = (size_t)(limit < 1 ? 1 : limit > MAX_LIMIT ? MAX_LIMIT : limit);
    return true;
}

size_t jobs_limit(void)
{
    return queue.limit;
}

/* ---- In a child ---- */

static bool streams_are_one_file(void)
{
    struct stat out;
    struct stat err;
    return fstat(STDOUT_FILENO, &out) == 0 && fstat(STDERR_FILENO, &err) == 0 &&
           out.st_dev == err.st_dev && out.st_ino == err.st_ino;
}

/* Without a temporary file, the job can only wait. */
static void hold_output(void)
{
    bool are_one = streams_are_one_file();
    own.held[0] = tmpfile();
    own.held[1] = are_one ? own.held[0] : tmpfile();
    if (!own.held[0] || !own.held[1]) {
        own.held[0] = NULL;
        jobs_await_turn();
        return;
    }
    for (int i = 0; i < STREAMS; i++) {
        own.originals[i] = dup(STDOUT_FILENO + i);
        dup2(fileno(own.held[i]), STDOUT_FILENO + i);
    }
}

static void copy_all(FILE *from, FILE *to)
{
    char block[4096];
    for (size_t size; (size = fread(block, 1, sizeof block, from)) > 0;)
        fwrite(block, 1, size, to);
    fflush(to);
}

static void release_output(void)
{
    fflush(stdout);
    for (int i = 0; i < STREAMS; i++) {
        dup2(own.originals[i], STDOUT_FILENO + i);
        close(own.originals[i]);
        if (i > 0 && own.held[i] == own.held[0])
            continue;
        rewind(own.held[i]);
        copy_all(own.held[i], i ? stderr : stdout);
    }
}

/* The socket ends if the parent has, and then nobody wants the result. */
static void await_own_turn(void)
{
    char byte = 0;
    own.awaits_turn = false;
    if (write(own.socket, &byte, 1) != 1 || read(own.socket, &byte, 1) != 1)
        _exit(EXIT_FAILURE);
    if (own.held[0])
        release_output();
}

static _Noreturn void be_child(job next, int socket)
{
    bool is_first = queue.count == 0;
    for (; queue.count > 0; queue.count--)
        if (queue.jobs[queue.count - 1].child)
            close(queue.jobs[queue.count - 1].socket);
    own.awaits_turn = true;
    own.socket = socket;
    if (!is_first)
        hold_output();
    char *bytes = NULL;
    size_t size = 0;
    FILE *result = open_memstream(&bytes, &size);
    if (!result)
        _exit(EXIT_FAILURE);
    next.work(next.user, result);
    jobs_await_turn();
    fflush(NULL);
    FILE *parent = fclose(result) == 0 ? fdopen(socket, "w") : NULL;
    bool sent = parent && fwrite(bytes, 1, size, parent) == size && fflush(parent) == 0;
    _exit(sent ? EXIT_SUCCESS : EXIT_FAILURE);
}

/* ---- In the parent ---- */

/* Gives whether the child sent its whole result and ended well. Otherwise `failure` says why. */
static bool collect(const queued_job *oldest, char **bytes, size_t *size, app_error *failure)
{
    FILE *kept = open_memstream(bytes, size);
    char block[4096];
    for (ssize_t count; kept && (count = read(oldest->socket, block, sizeof block)) > 0;)
        fwrite(block, 1, (size_t)count, kept);
    close(oldest->socket);
    int status = 0;
    waitpid(oldest->child, &status, 0);
    bool is_whole = kept && fclose(kept) == 0 && *size > 0;
    if (WIFSIGNALED(status))
        return FAIL(failure, "its process was ended by a signal: %s", strsignal(WTERMSIG(status)));
    return (is_whole && status == 0) || FAIL(failure, "its process ended without a result");
}

static void finish_oldest(void)
{
    queued_job oldest = queue.jobs[0];
    memmove(queue.jobs, queue.jobs + 1, --queue.count * sizeof *queue.jobs);
    char *bytes = NULL;
    size_t size = 0;
    FILE *result = NULL;
    app_error failure = {"out of memory"};
    if (oldest.child && collect(&oldest, &bytes, &size, &failure))
        result = fmemopen(bytes, size, "r");
    else if (oldest.start_errno)
        set_error(&failure, "cannot start a process: %s", strerror(oldest.start_errno));
    queue.is_finishing = true;
    oldest.job.finish(oldest.job.user, result, result ? NULL : failure.message);
    queue.is_finishing = false;
    if (result)
        fclose(result);
    free(bytes);
}

/* A child that has its turn can be at work again, and its result is all that it still sends. */
static bool is_at_work(const queued_job *each)
{
    return each->child && (!each->is_waiting || each->has_turn);
}

/* Waits a moment at most for a child to send something. */
static void attend_to_children(void)
{
    queued_job *oldest = &queue.jobs[0];
    if (!oldest->child) {
        finish_oldest();
        return;
    }
    if (!oldest->has_turn) {
        fflush(stdout);
        send(oldest->socket, "", 1, MSG_NOSIGNAL);
        oldest->has_turn = true;
    }
    struct pollfd sockets[QUEUE_SIZE];
    for (size_t i = 0; i < queue.count; i++) {
        queued_job *each = &queue.jobs[i];
        sockets[i] = (struct pollfd){.fd = is_at_work(each) ? each->socket : -1, .events = POLLIN};
        if (each->child && was_interrupted() && !each->was_told_to_stop)
            each->was_told_to_stop = kill(each->child, SIGTERM) == 0;
    }
    if (poll(sockets, queue.count, POLL_MS) <= 0)
        return;
    bool oldest_has_ended = sockets[0].revents && oldest->is_waiting;
    for (size_t i = 0; i < queue.count; i++) {
        char byte = 0;
        if (sockets[i].revents && !queue.jobs[i].is_waiting)
            queue.jobs[i].is_waiting = read(sockets[i].fd, &byte, 1) >= 0 || errno != EINTR;
    }
    if (oldest_has_ended)
        finish_oldest();
}

static bool is_full(void)
{
    size_t at_work = 0;
    for (size_t i = 0; i < queue.count; i++)
        at_work += is_at_work(&queue.jobs[i]);
    return at_work >= queue.limit || queue.count >= queue.limit + MAX_WAITING;
}

/* Gives 0, or errno. */
static int start_child(queued_job *self)
{
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0)
        return errno;
    fcntl(ends[1], F_SETFD, FD_CLOEXEC);
    fflush(NULL);
    pid_t child = fork();
    int cause = child < 0 ? errno : 0;
    close(ends[child == 0 ? 0 : 1]);
    if (child == 0)
        be_child(self->job, ends[1]);
    if (child < 0)
        close(ends[0]);
    self->child = child < 0 ? 0 : child;
    self->socket = ends[0];
    return cause;
}

/* If the system has no room for another process, the others may make some by ending. */
void jobs_start(job next)
{
    while (queue.count == QUEUE_SIZE || (next.work && is_full()))
        attend_to_children();
    queued_job made = {.job = next};
    if (next.work && start_child(&made) != 0) {
        jobs_await_turn();
        made.start_errno = start_child(&made);
    }
    queue.jobs[queue.count++] = made;
}

void jobs_await_turn(void)
{
    if (own.awaits_turn)
        await_own_turn();
    while (queue.count > 0 && !queue.is_finishing)
        attend_to_children();
}

/* ---- Results ---- */

void job_write_text(FILE *result, const char *text)
{
    size_t size = text ? strlen(text) + 1 : 0;
    fwrite(&size, sizeof size, 1, result);
    if (text)
        fwrite(text, 1, size, result);
}

char *job_read_text(FILE *result)
{
    size_t size = 0;
    if (fread(&size, sizeof size, 1, result) != 1 || size == 0)
        return NULL;
    char *text = malloc(size);
    if (text && fread(text, 1, size, result) == size)
        return text;
    free(text);
    return NULL;
}
